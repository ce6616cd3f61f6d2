"use client";

import type { ReactNode } from "react";
import { pillClass } from "./tabs";

interface SwitcherProps {
  label: string;
  options: string[][];
  value: string;
  onChange: (value: string) => void;
}

/** Looks like `Pills`, for a choice that stays within the page. */
export function Switcher({ label, options, value, onChange }: SwitcherProps): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex flex-wrap gap-1">
      {options.map(([option = "", words]) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          className={pillClass(option === value)}
          onClick={() => onChange(option)}
        >
          {words}
        </button>
      ))}
    </div>
  );
}
