import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dataOf, sourceOf } from "./book-data";
import { outlineVersion } from "./outline";
import { parseRateBook } from "./parse-rate-book";
import { warningsFor } from "./proof/warnings";
import { rate } from "./rate";
import { withLongForms, withShortForms } from "./short-forms";
import { typedRequest } from "./typed-request";

const recipes = readFileSync("docs/rate-recipes.md", "utf8").split(/^## /m).slice(1);

// The totals in the manual were worked out by hand.
describe.each(recipes.map((text) => [text.split("\n")[0], text]))("%s", (_, text) => {
  const source = /```yaml\n(.*?)```/s.exec(text)[1];
  const commands = [...text.matchAll(/quote rates\.yaml (\w+) (.*) # \$(.*)/g)].map((match) => match.slice(1));

  test.each(commands)("%s %s is %s", (schedule, flags, total) => {
    const typed = [...flags.matchAll(/--(?:set )?(\w+)[ =](?:"(.*?)"|(\S+))/g)].map(([, name, quoted, bare]) => [
      name,
      quoted ?? bare,
    ]);
    const book = parseRateBook(source);
    expect(rate(book, typedRequest(book, schedule, Object.fromEntries(typed))).total).toBe(total);
  });

  test("can be shown, checked and written out again", () => {
    const book = parseRateBook(source);
    const [schedule] = Object.values(book.schedules);
    expect(outlineVersion(book, schedule, schedule.versions[0]).map(({ label }) => label)).toEqual(
      expect.arrayContaining(schedule.versions[0].charges.map(({ label }) => label)),
    );
    expect(warningsFor(book)).toEqual([]);
    expect(parseRateBook(sourceOf(withShortForms(withLongForms(dataOf(source)))))).toEqual(book);
  });
});
