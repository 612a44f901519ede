// A job that replays a reference string, from a trace or a program model. Its pages have no contents, and it
// spends no time between references.
import { FETCH, type PageBatch, type PageNames, type PageSource } from '../core/references.js';
import { AddressSpace, type PageContents } from './address-space.js';
import { Program, Stop } from './program.js';
import { ABSENT, type TimedCpu } from './timed-cpu.js';

export class ReplayProgram extends Program {
  readonly space: AddressSpace;

  private batch: PageBatch | null = null;
  private position = 0;

  /** @param wordShift how far an offset in the source is shifted right to count words */
  constructor(
    job: number,
    private readonly cpu: TimedCpu,
    private readonly source: PageSource,
    pageSize: number,
    private readonly wordShift: number,
  ) {
    super(job);
    this.space = new AddressSpace(namedPages(source.names, pageSize), pageSize, 0);
    this.readBatch();
  }

  run(horizon: number): Stop {
    const { cpu, space, wordShift } = this;
    for (let batch = this.batch; batch !== null; batch = this.readBatch()) {
      for (; this.position < batch.count; this.position++) {
        if (cpu.now >= horizon) return Stop.Horizon;
        const at = this.position;
        const physical = cpu.reference(
          this,
          space,
          batch.page[at],
          batch.offset[at] >>> wordShift,
          batch.kind[at],
        );
        if (physical < 0) return physical === ABSENT ? Stop.Fault : Stop.Horizon;
        if (batch.kind[at] === FETCH) this.instructions++;
      }
    }
    return Stop.Exit;
  }

  override close(): void {
    this.source.close();
  }

  private readBatch(): PageBatch | null {
    this.batch = this.source.next();
    this.position = 0;
    this.space.reserve(this.source.names.count);
    return this.batch;
  }
}

function namedPages(names: PageNames, pageSize: number): PageContents {
  const firstAddresses: (number | bigint | undefined)[] = [];
  const firstAddress = (page: number): number | bigint => {
    const address = (names.number(page) ?? BigInt(page)) * BigInt(pageSize);
    return address < 2 ** 52 ? Number(address) : address;
  };
  return {
    identity: null,
    isPure: () => false,
    initialWords: () => null,
    firstAddress: (page) => (firstAddresses[page] ??= firstAddress(page)),
    label: (page) => names.label(page),
    compare: (a, b) => names.compare(a, b),
  };
}
