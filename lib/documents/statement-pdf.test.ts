import { expect, test } from "vitest";
import { chargeFee } from "@/lib/billing/fees";
import { useDatabase } from "@/test/support/database";
import { pdfText } from "@/test/support/pdf-text";
import { Town } from "@/test/support/town";
import { statementPdf } from "./statement-pdf";

useDatabase();

test("lines that each end in half a cent give one total on the PDF and in the ledger", async () => {
  const town = (await Town.open("avon-lake")).on("2026-04-02");
  await town.editRates((source) => source.replace("price: 2.08", "price: 2.10"));
  const account = await town.account(
    { water: {}, wastewater: {} },
    { meter: {}, customer: { name: "Łucja Nguyễn-Peña <b>" } },
  );
  await town.read(account.meter, "2026-03-31", "2150");
  await town.bill("2026-01-01");

  // 4.25 + 0.315 + 23.00 + 1.095, each line rounded up: a cent above the rounded sum.
  const { text, pages } = await pdfText(await statementPdf(await town.statement(account)));
  expect(await town.balance(account)).toBe("28.67");
  expect(text).toContain("Amount due $28.67");
  expect(text).toContain("150 gallons at $7.30 per 1,000 = $1.10");
  expect(text).toContain("Łucja Nguyễn-Peña <b>");
  expect(pages).toBe(1);
});

test("a long bill flows onto more pages and loses no line", async () => {
  const town = (await Town.open("bangor")).on("2026-04-01");
  const account = await town.account({ sanitation: {} });
  for (let count = 0; count < 30; count += 1)
    await chargeFee(town.office, { accountId: account.id, fee: "sewer-use-permit", facts: {} });
  await town.bill("2026-01-01");
  const { text, pages } = await pdfText(await statementPdf(await town.statement(account)));
  expect(text.match(/Sewer-use permit/g)).toHaveLength(30);
  expect(text).toContain("Amount due $866.69");
  expect(pages).toBe(2);
});
