import { card, expect, fill, follow, press, submitDialog } from "./office";

export const group = (scope, name: string) => scope.getByRole("group", { name, exact: true });

export async function save(page) {
  await press(page, "Save draft");
  await expect(card(page, "Saving")).toContainText("Saved.");
}

export async function addNamed(page, noun: string, name: string) {
  await fill(page, { [`New ${noun}`]: name });
  await press(page, `Add ${noun}`);
}

export async function addCharge(page, kind: string, name: string, values = {}) {
  await fill(page, { "Add a charge": kind });
  await fill(card(page, "New charge"), { "Name on the bill": name });
  await fill(card(page, name), values);
  return card(page, name);
}

export async function adopt(page, resolution: string) {
  await follow(page, "Review and adopt");
  await submitDialog(page, "Adopt", { "Resolution or ordinance": resolution }, "Adopt rates");
}
