import type { Arena } from '../../core/arena.js';
import { type DrawnAhead, takeDrawn } from '../../core/drawn-ahead.js';
import type { Channel } from '../channel.js';
import { NO_REQUEST } from '../port.js';
import { loadPort, newPortState, savePort, type Twin } from './twin.js';

interface ChannelTwin extends Twin {
  readonly drawn: DrawnAhead;
  readonly cycle: number;
}

function granted(twin: ChannelTwin, time: number): void {
  twin.state.requestTime = time + twin.cycle + takeDrawn(twin.drawn);
  twin.state.address = takeDrawn(twin.drawn) | 0;
}

export function channelTwin(channel: Channel, cycle: number, arena: Arena): ChannelTwin {
  const state = newPortState(arena);
  return {
    ...{ state, drawn: channel.drawn, cycle, granted },
    load() {
      loadPort(channel, state);
      return channel.requestTime === NO_REQUEST ? 0 : Infinity;
    },
    save: () => savePort(state, channel),
  };
}
