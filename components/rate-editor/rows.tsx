"use client";

import { Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { capitalize } from "@/lib/core/words";
import { type Data, asList } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { useSetting } from "./editing";
import { SettingFault } from "./settings";

export function RemoveButton({ label, onClick }: { label: string; onClick: () => void }): ReactNode {
  return (
    <Button look="quiet" aria-label={label} title={label} onClick={onClick}>
      <Trash2 aria-hidden />
    </Button>
  );
}

export function AddButton({ label, onClick }: { label: string; onClick: () => void }): ReactNode {
  return (
    <Button look="quiet" className="-ml-2 self-start" onClick={onClick}>
      <Plus aria-hidden />
      {label}
    </Button>
  );
}

interface RowsProps {
  path: Path;
  /** What one row is called: "condition". */
  noun: string;
  initial: Data;
  children: (path: Path, index: number) => ReactNode;
}

/** A list of like settings, to add to and remove from. */
export function Rows({ path, noun, initial, children }: RowsProps): ReactNode {
  const { value, set, error } = useSetting(path);
  const rows = asList(value);
  return (
    <div className="flex flex-col gap-2">
      {rows.map((_, index) => (
        <div
          key={index}
          role="group"
          aria-label={`${capitalize(noun)} ${index + 1}`}
          className="flex items-start gap-1 rounded-md bg-canvas p-3 pr-1"
        >
          <div className="flex min-w-0 flex-1 flex-col gap-3">
            {children([...path, index], index)}
            <RowFault path={[...path, index]} />
          </div>
          <RemoveButton
            label={`Remove ${noun} ${index + 1}`}
            onClick={() => set(rows.length > 1 ? rows.toSpliced(index, 1) : undefined)}
          />
        </div>
      ))}
      <SettingFault error={error} />
      <AddButton label={`Add ${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`} onClick={() => set([...rows, initial])} />
    </div>
  );
}

export function RowFault({ path }: { path: Path }): ReactNode {
  return <SettingFault error={useSetting(path).error} />;
}

/** Adds something that needs a name first. */
export function AddNamed({ noun, onAdd }: { noun: string; onAdd: (name: string) => void }): ReactNode {
  const [name, setName] = useState("");
  function add(): void {
    if (!name.trim()) return;
    onAdd(name.trim());
    setName("");
  }
  return (
    <div className="flex w-full max-w-sm gap-2">
      <input
        aria-label={`New ${noun}`}
        placeholder={`New ${noun}`}
        className="control"
        value={name}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={({ key }) => key === "Enter" && add()}
      />
      <Button aria-label={`Add ${noun}`} disabled={!name.trim()} onClick={add}>
        Add
      </Button>
    </div>
  );
}
