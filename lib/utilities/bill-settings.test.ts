import { expect, test } from "vitest";
import { receiptPdf } from "@/lib/documents/receipt-pdf";
import { useDatabase } from "@/test/support/database";
import { Town } from "@/test/support/town";
import { billSettingsInput, saveBillSettings } from "./bill-settings";

useDatabase();

// A teal square, 8 pixels a side.
const JPEG = Buffer.from(
  "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABsSFBcUERsXFhceHBsgKEIrKCUlKFE6PTBCYFVlZF9VXVtqeJmBanGQc1tdhbWGkJ6jq62rZ4C8ybqmx5moq6T/2wBDARweHigjKE4rK06kbl1upKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKSkpKT/wAARCAAIAAgDASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAT/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAAAwX/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCQAya//9k=",
  "base64",
);

test("a JPEG logo that is cut short is refused, and a whole one heads a receipt", async () => {
  const town = await Town.open("bangor");
  const save = (bytes) =>
    saveBillSettings(
      town.office,
      billSettingsInput.parse({ billLayout: "letter", logo: new File([bytes], "logo.jpg") }),
    );
  await expect(save(JPEG.subarray(0, -3))).rejects.toThrow("damaged");
  await save(JPEG);
  town.utility = await town.db.utility.findUniqueOrThrow({ where: { id: town.utility.id } });
  const { bytes } = await receiptPdf(town.office, await town.pay(await town.account({}), "5"));
  expect(Buffer.from(bytes).includes(JPEG)).toBe(true);
});
