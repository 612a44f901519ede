// Which of a set's slots is replaced next. A hit only notes its time in `lastUse`. Each set's slots form a heap on
// `rank`, which lags `lastUse` until the slot comes up for replacement.
//
// The fast path compiles these functions too, so they keep to what its compiler knows.

export interface ActivityList {
  readonly ways: number;
  /** Whether a use moves a slot up the list, as in LRU, or only its assignment does, as in FIFO. */
  readonly followsUse: boolean;
  readonly lastUse: Float64Array;
  readonly rank: Float64Array;
  readonly order: Int32Array;
  readonly assignedInSet: Int32Array;
}

/** The set's next empty slot, or else its oldest. */
export function nextSlot(list: ActivityList, set: number): number {
  const first = Math.imul(set, list.ways);
  if (list.assignedInSet[set] < list.ways) return first + list.assignedInSet[set];
  for (; list.followsUse && list.rank[list.order[first]] !== list.lastUse[list.order[first]];) {
    rerankTop(list, first, list.lastUse[list.order[first]]);
  }
  return list.order[first];
}

/** Makes the slot that `nextSlot` gave the newest of its set. */
export function renewSlot(list: ActivityList, set: number, time: number): void {
  const first = Math.imul(set, list.ways);
  if (list.assignedInSet[set] === list.ways) {
    rerankTop(list, first, time);
  } else {
    // Slots fill in order with rising ranks, so they already form a heap.
    list.rank[first + list.assignedInSet[set]] = time;
    list.assignedInSet[set]++;
  }
}

export function rerankTop(list: ActivityList, first: number, rank: number): void {
  const slot = list.order[first];
  list.rank[slot] = rank;
  let place = 0;
  for (let child = 1; child < list.ways; child = (place << 1) + 1) {
    if (
      child + 1 < list.ways &&
      list.rank[list.order[first + child + 1]] < list.rank[list.order[first + child]]
    )
      child++;
    if (list.rank[list.order[first + child]] >= rank) break;
    list.order[first + place] = list.order[first + child];
    place = child;
  }
  list.order[first + place] = slot;
}
