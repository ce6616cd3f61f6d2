"use client";

import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { addBatchItemAction, findPayerAction } from "@/app/actions/payments";
import { Button } from "@/components/ui/button";
import { NumberField, SelectField, TextField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/status";
import { formDataOf, useAction } from "@/components/ui/use-action";
import { useReady } from "@/components/ui/use-ready";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import type { Payer } from "@/lib/payments/batches";
import { METHOD_NAMES } from "@/lib/payments/methods";

type Boxes = Record<"account" | "amount" | "reference" | "method", HTMLInputElement>;

/** Account, Enter, amount, Enter. The cursor moves at once and the server catches up, so a fast typist loses no key. */
export function BatchEntry({ batchId }: { batchId: string }): ReactNode {
  const findPayer = useAction(findPayerAction);
  const addItem = useAction(addBatchItemAction);
  const form = useRef<HTMLFormElement>(null);
  const lookUp = useRef<{ typed: string; answer: Promise<Payer | string> }>(null);
  const [found, setFound] = useState<Payer | string | null>(null);
  const [refusals, setRefusals] = useState<string[]>([]);
  const isReady = useReady();
  const boxes = (): Boxes => form.current?.elements as unknown as Boxes;

  useEffect(() => {
    if (isReady) boxes().account.focus();
  }, [isReady]);

  function payerFor(typed: string): Promise<Payer | string> {
    if (lookUp.current?.typed !== typed) {
      const answer = findPayer(formDataOf({ batchId, account: typed })).then((result) =>
        result.ok && result.data ? result.data : result.ok ? "" : Object.values(result.errors).join(" "),
      );
      lookUp.current = { typed, answer };
    }
    return lookUp.current.answer;
  }

  async function showPayer(): Promise<void> {
    const typed = boxes().account.value.trim();
    const payer = typed ? await payerFor(typed) : null;
    if (boxes().account.value.trim() === typed) setFound(payer);
  }

  async function add(): Promise<void> {
    const { account, amount, reference, method } = boxes();
    const keyed = {
      account: account.value.trim(),
      amount: amount.value.trim(),
      reference: reference.value,
      method: method.value,
    };
    if (!keyed.account) return account.focus();
    const finding = payerFor(keyed.account);
    lookUp.current = null;
    account.value = amount.value = reference.value = "";
    setFound(null);
    account.focus();

    const payer = await finding;
    const offered = typeof payer !== "string" && decimal(payer.amountDue).gt(0) ? payer.amountDue : "";
    const result =
      typeof payer === "string"
        ? payer
        : keyed.amount || offered
          ? await addItem(
              formDataOf({ ...keyed, batchId, accountId: payer.accountId, amount: keyed.amount || offered }),
            )
          : "Nothing is due, so type the amount.";
    const why = typeof result === "string" ? result : result.ok ? null : Object.values(result.errors).join(" ");
    if (why)
      setRefusals((earlier) => [
        ...earlier,
        `${[keyed.account, keyed.amount].filter(Boolean).join(", ")} was not added. ${why}`,
      ]);
  }

  function toAmountOnEnter(event: KeyboardEvent): void {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (boxes().account.value.trim()) boxes().amount.focus();
  }

  const payer = typeof found === "string" ? null : found;
  return (
    <form
      ref={form}
      method="post"
      className="flex flex-col gap-3"
      onSubmit={(event) => {
        event.preventDefault();
        void add();
      }}
    >
      <fieldset disabled={!isReady} className="grid grid-cols-2 items-start gap-3 md:grid-cols-[1fr_1fr_1fr_1fr_auto]">
        <TextField
          name="account"
          label="Account or bill number"
          onKeyDown={toAmountOnEnter}
          onBlur={() => void showPayer()}
          error={typeof found === "string" ? found : undefined}
        />
        <NumberField
          name="amount"
          label="Amount"
          placeholder={payer && decimal(payer.amountDue).gt(0) ? payer.amountDue : undefined}
          hint="Blank takes the amount due."
        />
        <TextField name="reference" label="Reference (optional)" />
        <SelectField name="method" label="Method" options={METHOD_NAMES} />
        <Button type="submit" className="mt-6">
          Add
        </Button>
      </fieldset>
      <p role="status" className="min-h-5">
        {payer && (
          <>
            <span className="font-medium">{payer.customer}</span> ·{" "}
            {[payer.street, `account ${payer.number}`, `${formatMoney(payer.amountDue)} due`]
              .filter(Boolean)
              .join(" · ")}
          </>
        )}
        {payer?.isInBatch && <span className="font-medium text-warn"> · Already in this batch</span>}
      </p>
      {refusals.length > 0 && (
        <Notice
          tone="bad"
          action={
            <Button look="quiet" onClick={() => setRefusals([])}>
              Dismiss
            </Button>
          }
        >
          {refusals.join("\n")}
        </Notice>
      )}
    </form>
  );
}
