// Remarks on an input that was accepted, but that may not have been read as its author meant.

type Listener = (file: string, note: string) => void;

let listener: Listener | undefined;

/** The command prints them. The library and a sweep's workers have no listener. */
export function listenToNotes(next: Listener): void {
  listener = next;
}

export function noteOn(file: string, notes: readonly string[]): void {
  for (const note of notes) listener?.(file, note);
}
