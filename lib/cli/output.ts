const PIECE = 64_000;

/** Writes many lines to standard output in large pieces, and waits for a slow reader so that memory stays flat. */
export class Output {
  private pending = "";

  async write(text: string): Promise<void> {
    this.pending += text;
    if (this.pending.length >= PIECE) await this.flush();
  }

  async flush(): Promise<void> {
    const piece = this.pending;
    this.pending = "";
    // Unlike "drain", the callback also comes when the reader has gone.
    await new Promise((resolve) => process.stdout.write(piece, resolve));
  }
}
