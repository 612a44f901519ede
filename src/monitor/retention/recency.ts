export class Entry {
  older: Entry = this;
  newer: Entry = this;
  /** The job's own time of its last reference. */
  lastUse = -Infinity;

  constructor(readonly page: number) {}
}

/** A job's working set in order of last use, as a ring, and the job's own clock. */
export class Recency {
  /** The references so far. */
  now = 0;

  private readonly entries: (Entry | undefined)[] = [];
  private readonly ends = new Entry(-1);

  /** The set must not be empty. */
  get oldest(): Entry {
    return this.ends.newer;
  }

  /** Counts a reference. True if the page was not in the set. */
  use(page: number): boolean {
    const { ends } = this;
    const entry = (this.entries[page] ??= new Entry(page));
    const isNew = entry.newer === entry;
    entry.lastUse = ++this.now;
    if (ends.older === entry) return false;
    unlink(entry);
    entry.older = ends.older;
    entry.newer = ends;
    ends.older = ends.older.newer = entry;
    return isNew;
  }

  /** Takes the least recently used page out of the set, and returns it. */
  dropOldest(): number {
    const { oldest } = this;
    unlink(oldest);
    return oldest.page;
  }
}

function unlink(entry: Entry): void {
  entry.older.newer = entry.newer;
  entry.newer.older = entry.older;
  entry.older = entry.newer = entry;
}
