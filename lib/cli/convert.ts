import { sourceOf } from "@/lib/rating/book-data";
import { convertOwrs } from "@/lib/rating/owrs/convert-owrs";
import { readRateBookFile } from "./open-rate-book";

export async function convert(file: string): Promise<void> {
  const { data, refusals } = convertOwrs(await readRateBookFile(file, process.cwd()));
  for (const refusal of refusals.values()) console.error(`Warning: ${refusal}`);
  process.stdout.write(sourceOf(data));
}
