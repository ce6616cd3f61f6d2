"use client";

import { createContext, use } from "react";
import type { Preview } from "@/lib/web/action-result";

export const FormState = createContext<{ errors: Record<string, string>; isPending: boolean; preview?: Preview }>({
  errors: {},
  isPending: false,
});

export const useFieldError = (name: string): string | undefined => use(FormState).errors[name];
