import { sourceOf } from "@/lib/rating/book-data";
import { convertOwrs } from "@/lib/rating/owrs/convert-owrs";
import { readRateBookFile } from "./open-rate-book";

export async function convert(file: string): Promise<void> {
  const { data, assumptions, refusals } = convertOwrs(await readRateBookFile(file, process.cwd()));
  for (const caution of [...assumptions, ...refusals.values()]) console.error(`Warning: ${caution}`);
  process.stdout.write(sourceOf(data));
}
