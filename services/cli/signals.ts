const INTERRUPTED = { SIGINT: 130, SIGTERM: 143 };

/** For work on a collection, which can be stopped with Ctrl-C and goes on when it is run again. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  // A second signal ends the process at once.
  for (const [signal, status] of Object.entries(INTERRUPTED)) {
    process.on(signal, () => (stop.signal.aborted ? process.exit(status) : stop.abort(status)));
  }
  try {
    return await work(stop.signal);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    console.error('Stopped. Run the same command again to go on.');
    process.exit(stop.signal.reason);
  }
}
