export const BILL_LAYOUTS = ["letter", "postcard", "data"] as const;

export const LAYOUT_NAMES: Record<(typeof BILL_LAYOUTS)[number], string> = {
  letter: "Letters, for a #10 window envelope",
  postcard: "Postcards, four to a sheet",
  data: "Data for a print house (CSV)",
};
