import type { ReactNode } from "react";
import { Checkbox } from "./fields";

export function Either({
  options,
  value,
  onChange,
}: {
  options: Record<string, string>;
  value: string;
  onChange: (value: string) => void;
}): ReactNode {
  const group = Object.values(options).join();
  return (
    <div className="flex flex-wrap gap-x-5 gap-y-1">
      {Object.entries(options).map(([key, label]) => (
        <Checkbox
          key={key}
          type="radio"
          name={group}
          label={label}
          checked={key === value}
          onChange={() => onChange(key)}
        />
      ))}
    </div>
  );
}
