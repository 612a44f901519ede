import { InputError } from '../../core/errors.js';
import { formatCount } from '../../core/format.js';
import type { PageNames } from '../../core/references.js';
import { PageTable } from '../arrays.js';
import type { Stack } from './stack.js';

const MOST_CLASSES_IN_USE = 2 ** 18;

/** A page's number, which congruence mapping needs. */
export function pageNumber(names: PageNames, page: number): bigint {
  const number = names.number(page);
  if (number === null) throw new InputError('congruence classes need page numbers, and this trace has names');
  return number;
}

interface CongruenceClass {
  /** The class's pages. Its stack knows each by its index here. */
  members: number[];
  stack: Stack;
}

/** Congruence mapping: a stack for each value of the page number modulo `count`. Depths are within a class. */
export class ClassStacks implements Stack {
  /** The number of pages in the largest class. */
  largest = 0;
  private readonly byRemainder = new Map<bigint, CongruenceClass>();
  private readonly byPage: CongruenceClass[] = [];
  private readonly indexes = new PageTable();

  constructor(
    private readonly count: number,
    private readonly names: PageNames,
    private readonly createStack: (members: readonly number[]) => Stack,
  ) {}

  reference(page: number): number {
    return this.stackOf(page).reference(this.indexes.get(page));
  }

  find(page: number): number {
    return this.stackOf(page).find(this.indexes.get(page));
  }

  observe(page: number): void {
    this.stackOf(page).observe?.(this.indexes.get(page));
  }

  vacate(page: number): void {
    this.stackOf(page).vacate?.(this.indexes.get(page));
  }

  private stackOf(page: number): Stack {
    return (this.byPage[page] ??= this.enrol(page)).stack;
  }

  private enrol(page: number): CongruenceClass {
    const remainder = pageNumber(this.names, page) % BigInt(this.count);
    let found = this.byRemainder.get(remainder);
    if (!found) {
      if (this.byRemainder.size === MOST_CLASSES_IN_USE) {
        const reason = `the trace uses more than the limit of ${formatCount(MOST_CLASSES_IN_USE)} of them`;
        throw new InputError(reason, { field: 'classes' });
      }
      const members: number[] = [];
      found = { members, stack: this.createStack(members) };
      this.byRemainder.set(remainder, found);
    }
    this.indexes.set(page, found.members.length);
    this.largest = Math.max(this.largest, found.members.push(page));
    return found;
  }
}
