import type { ListState } from "@/lib/lists/list";
import { type SearchParams, textParam } from "./page-props";

export function listStateFrom(params: SearchParams, scope: string | null): ListState {
  return {
    search: textParam(params, "q"),
    filter: textParam(params, "filter"),
    sort: textParam(params, "sort"),
    scope,
  };
}
