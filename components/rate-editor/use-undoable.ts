"use client";

import { useRef, useState } from "react";
import { type Data, type DataSet, asSet, dataAt, withData } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";

const MOST_STEPS = 100;

interface Edits {
  data: DataSet;
  /** Each step's place and the data before it, the latest last. */
  steps: { path: Path; before: DataSet }[];
  /** The box whose typing the latest step is. */
  typingAt?: string;
}

/** A draft's data. One step to undo is one click, however many settings it sets, or one spell of typing in a box. */
export function useUndoable(initial: DataSet): {
  data: DataSet;
  set: (path: Path, value: Data | undefined) => void;
  /** Gives the place that it changed back. */
  undo: (() => Path) | undefined;
} {
  const [{ data, steps }, setEdits] = useState<Edits>({ data: initial, steps: [] });
  const isMidEvent = useRef(false);

  function set(path: Path, value: Data | undefined): void {
    const isSameEvent = isMidEvent.current;
    isMidEvent.current = true;
    queueMicrotask(() => (isMidEvent.current = false));
    setEdits((now) => {
      const isText = [value, dataAt(now.data, path)].every((each) => typeof each !== "object");
      const typingAt = isText ? path.join("\n") : undefined;
      const isSameStep = isSameEvent || (isText && typingAt === now.typingAt);
      const continued = isSameStep ? now.steps.at(-1) : undefined;
      const earlier = continued ? now.steps.slice(0, -1) : now.steps.slice(-MOST_STEPS);
      return {
        data: asSet(withData(now.data, path, value)),
        steps: [...earlier, { path, before: continued?.before ?? now.data }],
        typingAt,
      };
    });
  }

  const last = steps.at(-1);
  if (!last) return { data, set, undo: undefined };
  const undo = (): Path => {
    setEdits({ data: last.before, steps: steps.slice(0, -1) });
    return last.path;
  };
  return { data, set, undo };
}
