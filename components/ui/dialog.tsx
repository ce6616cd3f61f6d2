"use client";

import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, createContext, startTransition, use, useState } from "react";
import type { Action } from "@/lib/web/action-result";
import { Button, type Look } from "./button";
import { Form, FormActions, type FormProps } from "./form";
import { useReady } from "./use-ready";

export interface DialogProps {
  /** The words on the button that opens it. */
  trigger: ReactNode;
  /** Names that button for a screen reader, where several say the same. */
  triggerLabel?: string;
  look?: Look;
  title: string;
  description?: string;
  children?: ReactNode;
}

const CloseDialog = createContext<() => void>(() => undefined);

export function Dialog({ trigger, triggerLabel, look, title, description, children }: DialogProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const isReady = useReady();
  return (
    <Radix.Root open={isOpen} onOpenChange={setIsOpen}>
      <Radix.Trigger asChild>
        <Button look={look} aria-label={triggerLabel} disabled={!isReady}>
          {trigger}
        </Button>
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 grid grid-cols-1 items-start justify-items-center overflow-y-auto bg-ink/40 p-3 sm:pt-[8vh]">
          <Radix.Content
            {...(!description && { "aria-describedby": undefined })}
            // A stray click must not throw away what was typed.
            onInteractOutside={(event) => event.preventDefault()}
            className="relative w-full max-w-xl rounded-xl bg-white p-5 shadow-xl"
          >
            <Radix.Title className="pr-8 text-lg font-semibold tracking-tight">{title}</Radix.Title>
            {description && <Radix.Description className="mt-1 text-muted">{description}</Radix.Description>}
            <div className="mt-4">
              <CloseDialog value={() => setIsOpen(false)}>{children}</CloseDialog>
            </div>
            <Radix.Close
              aria-label="Close"
              className="absolute top-4 right-4 rounded-md p-1.5 text-muted hover:bg-canvas"
            >
              <X className="size-4" aria-hidden />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface DialogFormProps<Data> extends Omit<FormProps<Data>, "children"> {
  submit: string;
  submitLook?: Look;
  isDisabled?: boolean;
  /** A button at the left, such as Delete. */
  aside?: ReactNode;
  children?: ReactNode;
}

/** A form inside a `Dialog`. Saving closes the dialog, unless `onSaved` has something else to show. */
export function DialogForm<Data>({
  submit,
  submitLook,
  isDisabled,
  aside,
  onSaved,
  children,
  ...form
}: DialogFormProps<Data>): ReactNode {
  const close = use(CloseDialog);
  // Together with the refreshed page, so that the next dialog cannot open on the old figures.
  const closeWithPage = (): void => startTransition(close);
  return (
    <Form {...form} onSaved={onSaved ?? closeWithPage}>
      {children}
      <FormActions label={submit} look={submitLook} isDisabled={isDisabled}>
        {aside && <div className="mr-auto self-center">{aside}</div>}
        <Button onClick={close}>Cancel</Button>
      </FormActions>
    </Form>
  );
}

type FormDialogProps = DialogProps &
  Pick<DialogFormProps<undefined>, "values" | "submit" | "submitLook" | "aside"> & { action: Action };

export function FormDialog({
  action,
  values,
  submit,
  submitLook,
  aside,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <DialogForm {...{ action, values, submit, submitLook, aside }}>{children}</DialogForm>
    </Dialog>
  );
}
