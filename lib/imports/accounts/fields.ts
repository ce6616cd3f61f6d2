import { CUSTOMER_CLASSES } from "@/lib/accounts/vocabulary";
import { VOLUME_UNITS, unitName } from "@/lib/core/units";
import { capitalize, listOf } from "@/lib/core/words";
import type { FieldSpec } from "@/lib/intake/columns";
import type { FactDefinition } from "@/lib/rating/facts";
import type { RateBook } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { ACCOUNT_FIELD } from "../importer";
import { METER_ALIASES } from "../reading-rows";
import { balanceFields } from "./opening-balances";

const field = (key: string, label: string, aliases: string, rest: Partial<FieldSpec> = {}): FieldSpec => ({
  key,
  label,
  aliases: aliases.split(", "),
  ...rest,
});
const fixable = { canBeFixed: true };

/** A winter average may be brought over, to stand in until there are readings to work it out from. */
export const isImportedFact = ({ source }: FactDefinition): boolean => !source || source === "past-usage";

export function accountFields(book: RateBook, cycles: { name: string }[]): FieldSpec[] {
  const schedules = Object.values(book.schedules);
  const facts = new Map(
    schedules.flatMap((schedule) => Object.entries(factsOf(book, schedule))).filter(([, fact]) => isImportedFact(fact)),
  );
  return [
    { ...ACCOUNT_FIELD, example: "0010" },
    field("name", "Customer name", "name, customer, account name, bill to, billing name, full name", {
      example: "Ada Lindqvist",
      hint: "Or the first and last name.",
    }),
    field("firstName", "First name", "first"),
    field("lastName", "Last name", "last, surname"),
    field(
      "street",
      "Service address",
      "property address, service location, location, street address, street, premise address, address",
      { example: "12 Alder St" },
    ),
    field("city", "City", "service city, town", { ...fixable, example: "Millbrook" }),
    field("state", "State", "service state, st", { ...fixable, example: "PA" }),
    field("zip", "ZIP code", "zip, service zip, postal code", { ...fixable, example: "17000" }),
    field("mailStreet", "Mailing address", "mail address, billing address, mailing street, mail to, mailing address 1"),
    field("mailCity", "Mailing city", "mail city, billing city"),
    field("mailState", "Mailing state", "mail state, billing state"),
    field("mailZip", "Mailing ZIP", "mail zip, billing zip, mailing zip code"),
    field("phone", "Phone", "phone number, telephone, home phone"),
    field("email", "Email", "email address, e mail"),
    field("class", "Class", "customer class, account type, customer type, account class", {
      ...fixable,
      example: "Residential",
      choices: CUSTOMER_CLASSES.map(capitalize),
    }),
    field("parcel", "Parcel", "parcel number, parcel id, tax id, apn, block lot"),
    field("district", "District", "service district", fixable),
    field("owner", "Owner name", "owner, landlord", { hint: "Only if the owner is not the customer." }),
    field("ownerAddress", "Owner address", "owner mailing address, landlord address"),
    field("homes", "Residential units", "dwelling units, homes, units, number of units"),
    field("businesses", "Commercial units", "businesses"),
    field("edus", "EDUs", "edu, edu count"),
    field("services", "Services", "service, rate, rate code, rate codes, schedule, schedules, rate schedule", {
      ...fixable,
      example: Object.keys(book.schedules)[0],
      hint: `Names or codes, joined with + or commas: ${Object.keys(book.schedules).join(", ")}.`,
    }),
    ...Object.entries(book.schedules).map(([code, { name }]) =>
      field(
        `service.${code}`,
        `Has ${name}`,
        ["rate", "rate code", "code", "service"].map((ending) => `${name.replaceAll(",", "")} ${ending}`).join(", "),
        { hint: "For a file with a column for each service: Yes, No, or a schedule's name." },
      ),
    ),
    field("cycle", "Cycle", "billing cycle, bill cycle, billing frequency", {
      ...fixable,
      choices: cycles.map(({ name }) => name),
    }),
    field("startsOn", "First day billed", "bill from, billing starts", {
      ...fixable,
      isDate: true,
      hint: "Where the old system's bills stop. Blank follows the last reading, or the cycle.",
    }),
    field("standingUsage", "Standing usage", "flat usage, estimated usage"),
    ...[...facts].map(([key, fact]) =>
      fact.source
        ? field(`fact.${key}`, fact.label, `${key}, winter average, winter avg`, {
            hint: "Used until there are readings for a whole winter.",
          })
        : field(`fact.${key}`, fact.label, key, {
            ...fixable,
            example: fact.optional || fact.default ? undefined : (fact.choices?.[0]?.value ?? "1"),
            choices: fact.type === "yes-no" ? ["No", "Yes"] : fact.choices?.map(({ value, label }) => label ?? value),
            hint:
              fact.optional || fact.default
                ? undefined
                : `Needed for ${listOf(schedules.filter((schedule) => key in factsOf(book, schedule)).map(({ name }) => name))}.`,
          }),
    ),
    field("meter", "Meter number", METER_ALIASES.join(", "), {
      example: "00412",
      hint: "For another meter, repeat the account on the next row.",
    }),
    field("meterUnit", "Meter unit", "reads in, unit of measure, uom, read units", {
      ...fixable,
      choices: VOLUME_UNITS.map((unit) => capitalize(unitName(unit))),
      hint: "If not given, the schedule's.",
    }),
    field("meterRole", "Meter role", "meter type", { hint: "Main, deduct or wastewater." }),
    field("multiplier", "Multiplier", "meter multiplier, factor", fixable),
    field("dials", "Dials", "number of dials, digits", fixable),
    field("route", "Route", "route number, book", { example: "North" }),
    field("stop", "Stop", "sequence, seq, walk order, walking order, read sequence", { example: "10" }),
    field(
      "reading",
      "Last reading",
      "last read, last billed reading, current reading, meter reading, reading, previous reading",
      { example: "1284000" },
    ),
    field("readOn", "Last read date", "last reading date, read date, reading date, date read", {
      ...fixable,
      isDate: true,
    }),
    field("deposit", "Deposit", "security deposit, deposit amount, deposit held, deposit on file"),
    field("balancesOn", "Balances as of", "balance date, as of, as of date", {
      ...fixable,
      isDate: true,
      hint: "The day that their ages count from. Blank is today.",
    }),
    ...balanceFields(book),
  ];
}
