"use client";

import { type ReactNode, useState } from "react";
import { Either } from "@/components/ui/either";
import { Stack } from "@/components/ui/page";

/** Fields for a new record, or a search for one that exists. */
export function NewOrExisting({
  noun,
  fields,
  picker,
  startsOn = "new",
}: {
  noun: string;
  fields: ReactNode;
  picker: ReactNode;
  startsOn?: "new" | "existing";
}): ReactNode {
  const [choice, setChoice] = useState<string>(startsOn);
  return (
    <Stack>
      <Either options={{ new: `New ${noun}`, existing: `Existing ${noun}` }} value={choice} onChange={setChoice} />
      {choice === "new" ? fields : picker}
    </Stack>
  );
}
