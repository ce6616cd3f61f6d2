import { expect, test } from "vitest";
import { feeInvoicePdf } from "@/lib/documents/fee-invoice-pdf";
import { finishOrder, placeOrders } from "@/lib/metering/field-orders";
import { useDatabase } from "@/test/support/database";
import { pdfText } from "@/test/support/pdf-text";
import { Town } from "@/test/support/town";
import { districtCounts, invoiceMunicipality } from "./municipal-invoices";

useDatabase();

test("a municipality is invoiced once from a run's counts for its district, and the invoice can be amended", async () => {
  const town = (await Town.open("lebanon")).on("2026-03-20");
  const home = (number, district, rest) =>
    town.account(
      { city: { meter_size: "5/8", standingUsage: rest.meter ? undefined : "9000" } },
      {
        property: { street: `${number} Oak St`, city: "Cleona", state: "PA", zip: "17042", district },
        ...rest,
      },
    );
  const [read, estimated, , elsewhere] = [
    await home(1, "Cleona", { meter: {} }),
    await home(2, "Cleona", { meter: {} }),
    await home(3, "Cleona", {}),
    await home(4, "", { meter: {} }),
  ];
  await placeOrders(town.office, [
    { accountId: read.id, meterId: null, kind: "turn_off", note: "Asked by the borough" },
  ]);
  await finishOrder(town.office, {
    id: (await town.db.fieldOrder.findFirstOrThrow({ where: { accountId: read.id } })).id,
    result: "",
  });
  town.on("2026-04-01");
  for (const { meter } of [read, elsewhere]) await town.read(meter, "2026-03-31", "9000");
  await town.read(estimated.meter, "2026-03-31", "9000", { kind: "estimated" });
  const run = await town.bill("2026-01-01");
  expect(await districtCounts(town.office, run.id)).toEqual([
    { district: "Cleona", reads: 1, bills: 3, shutoffs: 1 },
    { district: "", reads: 1, bills: 1, shutoffs: 0 },
  ]);

  const borough = await town.account({}, { class: "municipal" });
  const invoice = (facts, replacesId = null) =>
    invoiceMunicipality(town.correcting, {
      runId: run.id,
      district: "Cleona",
      accountId: borough.id,
      facts,
      replacesId,
    });
  const first = await invoice({ reads: "1", bills: "3", shutoffs: "1" });
  // 150 + 0.63 + 3 × 2.50 + 75
  expect(await town.balance(borough)).toBe("233.13");
  await expect(invoice({})).rejects.toThrow("has just invoiced");
  await town.pay(borough, "233.13");
  const second = await invoice({ reads: "1", bills: "3", shutoffs: "0" }, first.id);
  expect([await town.balance(borough), second.subject]).toEqual([
    "-75.00",
    "Billing for Cleona, Jan–Mar 2026, in place of invoice 1",
  ]);
  expect((await pdfText((await feeInvoicePdf(town.office, first.id)).bytes)).text).toContain(
    "Amount due $0.00 Canceled",
  );
  await town.expectSoundBooks();
});
