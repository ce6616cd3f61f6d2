import { z } from "zod";
import { type Snapshot, audit } from "@/lib/access/audit";
import { type Office, atomically, scoped } from "@/lib/access/office";
import { found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import type { Customer } from "@/lib/platform/database";

export const customerInput = z.object({
  id: field.optional(field.id),
  name: field.line(),
  mailingAddress: field.mailingAddress,
  email: field.blankable(field.email),
  phone: field.blankable(field.line(40)),
});

function snapshotOf(customer: Customer): Snapshot {
  return {
    Name: customer.name,
    "Mailing address": customer.mailingAddress,
    Email: customer.email,
    Phone: customer.phone,
  };
}

export function saveCustomer(office: Office, { id, ...data }: z.output<typeof customerInput>): Promise<Customer> {
  return atomically(office, async (office) => {
    const { customer } = office.db;
    const before = id ? found(await customer.findFirst(scoped(office, id)), "customer") : undefined;
    const saved = id
      ? await customer.update({ where: { id }, data })
      : await customer.create({ data: { ...data, utilityId: office.utility.id } });
    await audit(office, {
      action: id ? "Changed customer" : "Added customer",
      subject: saved.name,
      before: before && snapshotOf(before),
      after: snapshotOf(saved),
    });
    return saved;
  });
}
