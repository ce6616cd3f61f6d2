"use client";

import { useRef, useState } from "react";
import { type Data, type DataSet, asSet, dataAt, withData } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";

const MOST_STEPS = 100;

interface Edits {
  data: DataSet;
  /** The data before each step, the latest last. */
  earlier: DataSet[];
  /** The box whose typing the latest step is. */
  typingAt?: string;
}

/** A draft's data. One step to undo is one click, however many settings it sets, or one spell of typing in a box. */
export function useUndoable(initial: DataSet): {
  data: DataSet;
  set: (path: Path, value: Data | undefined) => void;
  undo: (() => void) | undefined;
} {
  const [{ data, earlier }, setEdits] = useState<Edits>({ data: initial, earlier: [] });
  const isMidEvent = useRef(false);

  function set(path: Path, value: Data | undefined): void {
    const isSameEvent = isMidEvent.current;
    isMidEvent.current = true;
    queueMicrotask(() => (isMidEvent.current = false));
    setEdits((now) => {
      const isText = [value, dataAt(now.data, path)].every((each) => typeof each !== "object");
      const typingAt = isText ? path.join("\n") : undefined;
      const isSameStep = isSameEvent || (isText && typingAt === now.typingAt);
      return {
        data: asSet(withData(now.data, path, value)),
        earlier: isSameStep ? now.earlier : [...now.earlier, now.data].slice(-MOST_STEPS),
        typingAt,
      };
    });
  }

  const previous = earlier.at(-1);
  return { data, set, undo: previous && (() => setEdits({ data: previous, earlier: earlier.slice(0, -1) })) };
}
