import type { ReactNode } from "react";
import { NumberField, type Options, SelectField } from "@/components/ui/fields";
import { capitalize } from "@/lib/core/words";
import { type FactDefinition, type FactDefinitions, type FactValues, canonicalFact } from "@/lib/rating/facts";

interface FactFieldsProps {
  facts: FactDefinitions;
  prefix?: string;
  values?: FactValues;
  /** On a service, a fact with a source may be left blank for the property's units to give. */
  isOnService?: boolean;
}

function optionsFor(fact: FactDefinition): Options | null {
  const blank = fact.default ? [] : [["", fact.optional ? "None" : "Choose…"]];
  if (fact.type === "yes-no") return [...blank, ["no", "No"], ["yes", "Yes"]];
  return fact.choices
    ? [...blank, ...fact.choices.map(({ value, label }) => [value, capitalize(label ?? value)])]
    : null;
}

export function FactFields({ facts, prefix = "facts.", values = {}, isOnService }: FactFieldsProps): ReactNode {
  return Object.entries(facts).map(([name, fact]) => {
    const options = optionsFor(fact);
    const common = { name: prefix + name, label: fact.label };
    if (options)
      return (
        <SelectField
          key={name}
          {...common}
          options={options}
          defaultValue={values[name] ?? (fact.default && canonicalFact(fact, fact.default))}
        />
      );
    const unit =
      fact.unit && !fact.label.toLowerCase().includes(fact.unit[1].toLowerCase()) ? `In ${fact.unit[1]}.` : "";
    const hint =
      isOnService && fact.source
        ? fact.source === "lab-samples"
          ? "Used when a period has no lab results."
          : fact.source === "past-usage"
            ? "Used until the readings cover those months."
            : "Blank counts the property's units."
        : `${fact.type === "usages" ? "Each period's, with spaces between." : unit} ${fact.optional ? "Optional." : ""}`.trim();
    return (
      <NumberField
        key={name}
        {...common}
        defaultValue={values[name]}
        placeholder={isOnService && fact.source ? undefined : fact.default}
        hint={hint}
      />
    );
  });
}
