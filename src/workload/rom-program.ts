// A 940 program in user mode. It holds the job's registers and terminal, and serves its SYSPOPs.
import { READ, STORE } from '../core/references.js';
import { BRS_EXIT, POP_CYCLES, SYSTEM_CALLS } from '../cpu/instructions.js';
import { type AddressBus, NOT_MADE, Processor, Step } from '../cpu/processor.js';
import { Registers } from '../cpu/registers.js';
import { describeStop, TRAP_ILLEGAL, TRAP_READ_ONLY } from '../cpu/stops.js';
import { ADDRESS_MASK, ADDRESS_SPACE, octal, opcodeOf } from '../cpu/word.js';
import { AddressSpace } from './address-space.js';
import { Program, Stop } from './program.js';
import type { RomContents } from './rom-contents.js';
import type { Teletype } from './teletype.js';
import { ABSENT, READ_ONLY, type TimedCpu } from './timed-cpu.js';

export class RomProgram extends Program implements AddressBus {
  readonly space: AddressSpace;
  readonly processor: Processor;

  private readonly words: Int32Array;
  private refusal = 0;
  private refusedAddress = 0;

  constructor(
    job: number,
    private readonly cpu: TimedCpu,
    readonly contents: RomContents,
    override readonly teletype: Teletype,
  ) {
    super(job);
    this.space = new AddressSpace(contents, contents.pageSize, ADDRESS_SPACE / contents.pageSize);
    this.processor = new Processor(new Registers('user'), this);
    this.processor.registers.p = contents.rom.start;
    this.words = cpu.memory.words;
  }

  run(horizon: number): Stop {
    const { cpu, processor } = this;
    while (cpu.now < horizon) {
      if (cpu.fastPath !== null && processor.betweenInstructions) {
        cpu.fastPath.run(this, this.space, processor, horizon);
        if (cpu.now >= horizon && processor.betweenInstructions) break;
      }
      const step = processor.step();
      if (step === Step.Done) {
        this.endInstruction();
        continue;
      }
      const stop = step === Step.SystemCall ? this.serveSystemCall() : this.stopAt(step);
      if (stop !== null) return stop;
    }
    return Stop.Horizon;
  }

  restart(): void {
    Object.assign(this.processor.registers, new Registers('user'), { p: this.contents.rom.start });
    this.space.forgetUses();
    this.teletype.rewind();
  }

  read(address: number, kind: number): number {
    const physical = this.reference(address, kind);
    return physical < 0 ? NOT_MADE : this.words[physical];
  }

  write(address: number, word: number): boolean {
    const physical = this.reference(address, STORE);
    if (physical >= 0) this.words[physical] = word;
    return physical >= 0;
  }

  /** A jump to an absent page faults at the fetch that follows, which is a reference. */
  mayJumpTo(): boolean {
    return true;
  }

  private reference(address: number, kind: number): number {
    const { space } = this;
    const { shift, lineMask } = space.map;
    const physical = this.cpu.reference(
      this,
      space,
      (address & ADDRESS_MASK) >> shift,
      address & lineMask,
      kind,
    );
    if (physical < 0) {
      this.refusal = physical;
      this.refusedAddress = address & ADDRESS_MASK;
    }
    return physical;
  }

  private endInstruction(): void {
    this.cpu.now += this.processor.spareCycles * this.cpu.cycle;
    this.instructions++;
  }

  private stopAt(step: Step): Stop {
    if (step !== Step.Suspended) {
      const trap = step === Step.Illegal ? `trap ${octal(TRAP_ILLEGAL)}: ` : '';
      return this.fail(trap + describeStop(this.processor, step));
    }
    if (this.refusal !== READ_ONLY) return this.refusal === ABSENT ? Stop.Fault : Stop.Horizon;
    return this.failHere(
      `trap ${octal(TRAP_READ_ONLY)}: a store to the pure word ${octal(this.refusedAddress)}`,
    );
  }

  private failHere(what: string): Stop {
    return this.fail(`${what} at ${octal(this.processor.registers.p)}`);
  }

  /**
   * The monitor is not in memory, so no link word is stored: the call's second cycle is its operand's reference,
   * if it has one. Returns null if the program goes on.
   */
  private serveSystemCall(): Stop | null {
    const { processor, teletype } = this;
    const call = opcodeOf(processor.instruction);
    if (!Object.values<number>(SYSTEM_CALLS).includes(call))
      return this.failHere(`the unknown SYSPOP ${octal(call)}`);
    const formed = processor.formAddress();
    if (formed !== Step.Done) return this.stopAt(formed);

    if (call === SYSTEM_CALLS.TCO) {
      if (teletype.isFull(this.cpu.now)) return Stop.Output;
      const word = this.read(processor.address, READ);
      if (word === NOT_MADE) return this.stopAt(Step.Suspended);
      teletype.print(word, this.cpu.now);
    } else if (call === SYSTEM_CALLS.TCI) {
      if (teletype.awaitsLine) return Stop.Input;
      const character = teletype.peek();
      if (character === null) return this.failHere("the job's input ran out before the TCI");
      if (!this.write(processor.address, character)) return this.stopAt(Step.Suspended);
      teletype.take();
    } else if ((processor.address & ADDRESS_MASK) !== BRS_EXIT) {
      return this.failHere(`the unknown BRS ${processor.address & ADDRESS_MASK}`);
    }
    const exits = call === SYSTEM_CALLS.BRS;
    processor.finish(processor.registers.p + 1, POP_CYCLES - (exits ? 1 : 2));
    this.endInstruction();
    return exits ? Stop.Exit : null;
  }
}
