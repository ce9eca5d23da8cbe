/** The training process leads a group of its own, so that one signal also reaches whatever it has started. */
export function signalGroup(leader: number, signal: NodeJS.Signals): void {
  try {
    process.kill(process.platform === 'win32' ? leader : -leader, signal);
  } catch {
    // Every process of the group has already ended.
  }
}
