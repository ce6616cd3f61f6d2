/** Resolves on Ctrl-C, a termination signal, or the end of the process that forked this one. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    // The listeners stay: npm passes Ctrl-C on a second time, which must not cut the shutdown short.
    for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"]) process.on(event, () => resolve());
  });
}
