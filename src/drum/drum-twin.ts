// The drum's port, for generated code. The words themselves are moved afterwards, all at once: no job can reach a page
// that is on its way in or out.
import type { Arena } from '../core/arena.js';
import { recordsOf } from '../core/wasm/record.js';
import { loadPort, newPortState, savePort, type Twin } from '../memory/fast/twin.js';
import { NO_REQUEST } from '../memory/port.js';
import type { DrumPort } from './drum-port.js';

/** The words that are still to move, and when the next of them falls due. */
const newTransfer = recordsOf(['left'], ['due']);

interface DrumTwin extends Twin, Pick<DrumPort, 'period' | 'slack'> {
  readonly transfer: ReturnType<typeof newTransfer>;
  readonly busWidth: number;
}

function granted(twin: DrumTwin, time: number): void {
  const state = twin.state;
  const transfer = twin.transfer;
  state.requestTime = NO_REQUEST;
  if (time > transfer.due + twin.slack) return;
  transfer.left -= state.width;
  transfer.due += twin.period;
  if (transfer.left === 0) return;
  state.address += state.width;
  state.width = Math.min(twin.busWidth, transfer.left);
  state.requestTime = Math.max(transfer.due, time);
}

export function drumTwin(port: DrumPort, busWidth: number, arena: Arena): DrumTwin {
  const { period, slack } = port;
  const [state, transfer] = [newPortState(arena), newTransfer(arena)];
  return {
    ...{ state, transfer, period, slack, busWidth, drawn: null, granted },
    load() {
      if (port.requestTime === NO_REQUEST) {
        state.requestTime = NO_REQUEST;
        state.transfers = 0;
        return 0;
      }
      loadPort(port, state);
      transfer.left = port.wordsLeft;
      transfer.due = port.due;
      return Math.ceil(port.wordsLeft / busWidth) + 1;
    },
    save() {
      if (state.transfers === 0) return;
      savePort(state, port);
      port.catchUpWithTwin(transfer.left, transfer.due);
    },
  };
}
