export type SearchParams = Record<string, string | string[] | undefined>;

export interface RouteProps<Name extends string = "utility"> {
  params: Promise<Record<Name, string>>;
  searchParams: Promise<SearchParams>;
}

export interface RouteContext<Name extends string = "utility"> {
  params: Promise<Record<Name, string>>;
}

export function textParam(params: SearchParams, name: string): string {
  return ([params[name]].flat()[0] ?? "")
    .replace(/\p{Cc}/gu, "")
    .trim()
    .slice(0, 200);
}

export function pageParam(params: SearchParams, name = "page"): number {
  const text = textParam(params, name);
  return /^[1-9]\d{0,6}$/.test(text) ? Number(text) : 1;
}

/** This page's query with some values changed. A null value is dropped. */
export function withParams(params: SearchParams, changes: Record<string, string | number | null>): string {
  const query = new URLSearchParams();
  for (const name of Object.keys({ ...params, ...changes })) {
    const value = name in changes ? changes[name] : textParam(params, name);
    if (value) query.set(name, String(value));
  }
  return `?${query.toString()}`;
}

export const searchParamsOf = (request: Request): SearchParams => Object.fromEntries(new URL(request.url).searchParams);
