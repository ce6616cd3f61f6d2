/** A form reads the dots in an input's name as nesting, and some fields' keys have them. */
export const inputNameOf = (key: string): string => key.replaceAll(".", ":");
