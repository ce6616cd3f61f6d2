export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** How many a second, where `work` gives how many it did. */
export async function rateOf(work: () => Promise<number>): Promise<number> {
  let count = 0;
  const seconds = await secondsFor(async () => (count = await work()));
  return Math.round(count / seconds);
}

export const say = (words: string): void => console.error(`${process.uptime().toFixed(0).padStart(5)} s  ${words}`);
