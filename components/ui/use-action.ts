"use client";

import { unstable_rethrow, useParams } from "next/navigation";
import { useCallback, useRef } from "react";
import { v4 as randomId } from "uuid";
import { type Action, type ActionResult, SUBMISSION_INPUT, UTILITY_INPUT } from "@/lib/web/action-result";

export function formDataOf(values: Record<string, string | null | undefined>, form?: HTMLFormElement): FormData {
  const data = new FormData(form);
  for (const [name, value] of Object.entries(values)) data.set(name, value ?? "");
  return data;
}

/** Sends forms to an action. One that got no answer is sent again under the same key, so it is done at most once. */
export function useAction<Data>(action: Action<Data>): (form: FormData) => Promise<ActionResult<Data>> {
  const { utility = "" } = useParams<{ utility?: string }>();
  const unanswered = useRef(new Map<string, string>());

  return useCallback(
    async (form) => {
      const content = JSON.stringify([...form]);
      const key = unanswered.current.get(content) ?? randomId();
      unanswered.current.set(content, key);
      form.set(UTILITY_INPUT, utility);
      form.set(SUBMISSION_INPUT, key);
      try {
        const result = await action(form);
        unanswered.current.delete(content);
        return result;
      } catch (error) {
        unstable_rethrow(error);
        return {
          ok: false,
          errors: {
            "": "Curbstop did not answer. Check the connection and send this again: it will not be saved twice.",
          },
        };
      }
    },
    [action, utility],
  );
}
