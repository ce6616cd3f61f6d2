import { Command } from "commander";
import { UserError } from "@/lib/core/errors";
import type { BillOptions } from "./bill";
import type { DemoOptions } from "./demo";
import type { QuoteOptions } from "./quote";

export interface Launcher {
  buildWebApp: () => Promise<void>;
}

// Each command is imported when it runs, so that `quote` loads no database or web code.
function commands(launcher: Launcher): Command {
  const program = new Command("curbstop")
    .description("Billing for public water, sewer and sanitation utilities")
    .showHelpAfterError();

  program
    .command("serve")
    .description("start the database, the web app and a worker")
    .action(async () => (await import("./serve")).serve(launcher.buildWebApp));

  program
    .command("worker")
    .description("start one more worker")
    .action(async () => (await import("./worker")).worker());

  program
    .command("demo")
    .description("add the five sample utilities, with history and three users")
    .requiredOption("--password <password>", "the password of the three demo users")
    .option("--accounts <count>", "accounts in each utility", "200")
    .action(async (options: DemoOptions) => (await import("./demo")).demo(options));

  program
    .command("quote")
    .description("price one bill with its arithmetic, or a file of them; needs no database")
    .argument("[ratebook]", "a shipped rate book's name, or a file")
    .argument("[schedule]", "a schedule or fee in it")
    .option("--usage <quantity>", "in the schedule's own unit")
    .option(
      "--set <fact=value>",
      "a fact, such as bedrooms=3; may be repeated",
      (value, all: string[]) => [...all, value],
      [],
    )
    .option("--from <date>", "the period's first day")
    .option("--to <date>", "the period's last day")
    .option("--billed-on <date>", "the bill's date")
    .option("--file <csv>", "price each row of a file")
    .action(
      async (rateBook: string | undefined, schedule: string | undefined, options: QuoteOptions & { file?: string }) => {
        if (options.file && !rateBook) return (await import("./quote-file")).quoteFile(options.file);
        if (!options.file && rateBook && schedule) return (await import("./quote")).quote(rateBook, schedule, options);
        throw new UserError(
          "Give a rate book and a schedule (curbstop quote avon-lake water --usage 20000), or only --file.",
        );
      },
    );

  program
    .command("bill")
    .description("calculate a cycle's bill run, and post it if asked")
    .option("--utility <name>", "as in its web address, such as avon-lake; needed if there are several")
    .option("--cycle <name>", "needed if the utility has several")
    .option("--period <date>", "any day in the period (default: the next one to bill)")
    .option("--bill-date <date>", "(default: the cycle's mailing day, or today if that has passed)")
    .option("--post", "post the run; held bills stay unposted")
    .action(async (options: BillOptions) => (await import("./bill")).bill(options));

  program
    .command("verify")
    .description("prove the books, and name whatever is off")
    .action(async () => (await import("./verify")).verify());

  return program;
}

export async function main(launcher: Launcher): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  try {
    await commands(launcher).parseAsync();
  } catch (error) {
    console.error(error instanceof UserError ? error.message : error);
    process.exitCode = 1;
  }
}
