import type { Arena } from '../../core/arena.js';
import { recordsOf } from '../../core/wasm/record.js';
import type { CpuPort } from '../cpu-port.js';
import { NO_REQUEST } from '../port.js';
import { loadPort, newPortState, savePort, type Twin } from './twin.js';

const newBurst = recordsOf(['queued', 'served']);

export interface CpuTwin extends Twin, Pick<CpuPort, 'addresses' | 'grants'> {
  readonly burst: ReturnType<typeof newBurst>;
}

function granted(twin: CpuTwin, time: number): void {
  const burst = twin.burst;
  if (burst.served < burst.queued) {
    twin.grants[burst.served] = time;
    burst.served++;
  }
  if (burst.served < burst.queued) {
    twin.state.address = twin.addresses[burst.served];
    twin.state.requestTime = time;
  } else {
    twin.state.requestTime = NO_REQUEST;
  }
}

export function cpuTwin(port: CpuPort, arena: Arena): CpuTwin {
  const { addresses, grants } = port;
  const [state, burst] = [newPortState(arena), newBurst(arena)];
  return {
    ...{ state, burst, addresses, grants, drawn: null, granted },
    load() {
      loadPort(port, state);
      burst.queued = port.queued;
      burst.served = port.served;
      return 0;
    },
    save() {
      savePort(state, port);
      port.queued = burst.queued;
      port.served = burst.served;
    },
  };
}
