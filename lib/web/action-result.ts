export type ActionResult<Data = undefined> =
  | { ok: true; message?: string; data?: Data }
  /** Messages by input name. One under "" belongs to the whole form. */
  | { ok: false; errors: Record<string, string> };

export type Action<Data = undefined> = (form: FormData) => Promise<ActionResult<Data>>;

/** Inputs that every form sends. */
export const UTILITY_INPUT = "_utility";
export const SUBMISSION_INPUT = "_submission";
