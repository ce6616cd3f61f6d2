import { expect } from "vitest";

// The NACHA rules' arithmetic in whole numbers, written apart from the code that makes the files.

const field = (record: string, from: number, length: number) => record.substr(from - 1, length);

/** Checks a debit file's lengths, blocking, check digits, hash, counts and totals, and gives its entries. */
export function checkedEntries(file: string) {
  const records = file.split("\r\n").slice(0, -1);
  for (const record of records) expect(record).toMatch(/^[\x20-\x7e]{94}$/);
  const real = records.filter((record) => record !== "9".repeat(94));
  expect(records.length).toBe(Math.ceil(real.length / 10) * 10);
  expect(real.map((record) => record[0]).join("")).toMatch(/^156+89$/);
  const [header, batch, ...rest] = real;
  const [batchControl, fileControl] = rest.splice(-2);
  let [hash, total] = [0n, 0n];
  for (const entry of rest) {
    const [a, b, c, d, e, f, g, h, check] = [...field(entry, 4, 9)].map(Number);
    expect(check).toBe((10 - ((3 * (a + d + g) + 7 * (b + e + h) + c + f) % 10)) % 10);
    hash += BigInt(field(entry, 4, 8));
    total += BigInt(field(entry, 30, 10));
  }
  const numbers = (record: string, ...places: number[][]) =>
    places.map(([from, length]) => BigInt(field(record, from, length)));
  const [count, shortHash] = [BigInt(rest.length), hash % 10_000_000_000n];
  expect(numbers(batchControl, [2, 3], [5, 6], [11, 10], [21, 12], [33, 12])).toEqual([
    225n,
    count,
    shortHash,
    total,
    0n,
  ]);
  expect(numbers(fileControl, [2, 6], [8, 6], [14, 8], [22, 10], [32, 12], [44, 12])).toEqual([
    1n,
    BigInt(records.length / 10),
    count,
    shortHash,
    total,
    0n,
  ]);
  expect([field(header, 35, 6), field(batch, 51, 3), field(batch, 79, 1)]).toEqual(["094101", "PPD", "1"]);
  expect([field(batchControl, 45, 10), field(batchControl, 80, 15)]).toEqual([
    field(batch, 41, 10),
    field(batch, 80, 15),
  ]);
  const traces = rest.map((entry) => field(entry, 80, 15));
  expect(traces).toEqual([...new Set(traces)].sort());
  return rest.map((entry) => ({
    code: field(entry, 2, 2),
    routing: field(entry, 4, 9),
    bankAccount: field(entry, 13, 17).trim(),
    cents: Number(field(entry, 30, 10)),
    name: field(entry, 55, 22).trim(),
    trace: field(entry, 80, 15),
    debitOn: field(batch, 70, 6),
  }));
}

/** What a bank would send back for an entry: a return, or with `corrected` a notification of change. */
export function bankReply({ routing, bankAccount, cents, name, trace }, code: string, corrected?: string) {
  const zeros = (value, length: number) => String(value).padStart(length, "0");
  const amount = corrected === undefined ? cents : 0;
  const totals = zeros(routing.slice(0, 8), 10) + zeros(amount, 12) + zeros(0, 12);
  return [
    "101 123456780 1234567802605040900A094101",
    `5200${"".padEnd(46)}${corrected === undefined ? "PPD" : "COR"}`,
    `626${routing}${bankAccount.padEnd(17)}${zeros(amount, 10)}${"".padEnd(15)}${name.padEnd(24)}1123456780009999`,
    `79${corrected === undefined ? 9 : 8}${code}${trace}      ${routing.slice(0, 8)}${corrected ?? ""}`,
    `8200000002${totals}`,
    `900000100000100000002${totals}`,
  ].join("\n");
}
