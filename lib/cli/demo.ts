import { UserError } from "@/lib/core/errors";
import { parseWholeNumber } from "@/lib/core/parse";
import { addSamples } from "@/lib/demo/add-sample";
import { DEMO_USERS, addDemoUsers } from "@/lib/demo/demo-users";
import { database } from "@/lib/platform/database";
import { withDatabase } from "@/lib/platform/open-database";

export interface DemoOptions {
  password: string;
  accounts: string;
}

export async function demo(options: DemoOptions): Promise<void> {
  const accounts = parseWholeNumber(options.accounts, 1, 1_000_000);
  if (options.password === "" || options.password.length > 200)
    throw new UserError("Give the demo users a password of 1 to 200 characters.");
  await withDatabase(async () => {
    const now = new Date();
    await addSamples(database(), accounts, now, ({ name }, isNew) =>
      console.error(isNew ? `Added ${name}.` : `${name} is already here, and was left as it is.`),
    );
    await addDemoUsers(database(), options.password, now);
  });
  console.log(
    `Sign in with your password as ${Object.values(DEMO_USERS)
      .map(({ email }) => email)
      .join(", ")}.`,
  );
}
