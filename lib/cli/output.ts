import { once } from "node:events";

const PIECE = 64_000;

/** Writes many lines to standard output in large pieces, and waits for a slow reader so that memory stays flat. */
export class Output {
  private pending = "";

  async write(text: string): Promise<void> {
    this.pending += text;
    if (this.pending.length >= PIECE) await this.flush();
  }

  async flush(): Promise<void> {
    const hasRoom = process.stdout.write(this.pending);
    this.pending = "";
    if (!hasRoom) await once(process.stdout, "drain");
  }
}
