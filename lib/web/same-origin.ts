/** Next makes this check for server actions, but not for route handlers. A proxy gives the public host apart. */
export function isSameOrigin({ headers }: Request): boolean {
  const host = (headers.get("x-forwarded-host") ?? headers.get("host"))?.split(",")[0]?.trim();
  const origin = URL.parse(headers.get("origin") ?? "");
  return origin !== null && origin.host === host;
}
