// Demand paging. It holds the allotments (one for each job, or one for all) and each job's claims on pages.
import { RandomStream } from '../core/random.js';
import type { AddressSpace } from '../workload/address-space.js';
import type { Allocator } from './allocator.js';
import { Claim } from './claim.js';
import type { Job } from './job.js';
import { Page, type PageStore } from './page-store.js';
import { REPLACEMENT_POLICIES } from './replacement/index.js';
import type { ReplacementPolicy } from './replacement/policy.js';

export interface PagingConfig {
  policy: keyof typeof REPLACEMENT_POLICIES;
  scope: 'local' | 'global';
  /** Each job's allotment under local scope, and in the LQQ. */
  frames: number;
  longFrames: number;
  /** The frames that all jobs have between them. */
  pool: number;
}

export interface PagerSetting {
  config: PagingConfig;
  store: PageStore;
  sectors: number;
  seed: number;
  isLong: (job: Job) => boolean;
}

interface Allotment {
  readonly policy: ReplacementPolicy<Claim>;
  claimed: number;
  evictable: number;
}

/** The jobs that run one ROM and share its pure pages. */
interface Sharers {
  readonly spaces: AddressSpace[];
  /** The first claim on each pure page. */
  readonly claims: Claim[];
  alive: number;
}

interface Client {
  readonly job: Job;
  readonly space: AddressSpace;
  readonly allotment: Allotment;
  readonly claims: Claim[];
  readonly sharers: Sharers | null;
  held: Claim | null;
}

export class DemandPager implements Allocator {
  private readonly clients = new Map<Job, Client>();
  /** Faults that found every frame held for some other job. */
  private readonly deferred: { client: Client; wake: (time: number) => void }[] = [];

  constructor(
    jobs: readonly Job[],
    private readonly setting: PagerSetting,
  ) {
    const { config, seed } = setting;
    const allotment = (stream: string): Allotment => ({
      policy: REPLACEMENT_POLICIES[config.policy]<Claim>(new RandomStream(seed, stream)),
      claimed: 0,
      evictable: 0,
    });
    const common = config.scope === 'global' ? allotment('paging') : null;
    const byIdentity = new Map<string, Sharers>();
    for (const job of jobs) {
      const { space } = job.program;
      if (space === null) continue;
      const { identity } = space.contents;
      const sharers =
        identity === null ? null : (byIdentity.get(identity) ?? { spaces: [], claims: [], alive: 0 });
      if (identity !== null && sharers !== null) {
        byIdentity.set(identity, sharers);
        sharers.alive = sharers.spaces.push(space);
      }
      const own = common ?? allotment(`paging/${job.index}`);
      this.clients.set(job, { job, space, allotment: own, claims: [], sharers, held: null });
    }
  }

  get blocked(): boolean {
    return this.deferred.length > 0;
  }

  fault(job: Job, time: number, wake: (time: number) => void): void {
    const client = this.clientOf(job);
    if (!this.serve(client, time, wake)) this.deferred.push({ client, wake });
  }

  resumed(job: Job, time: number): void {
    const client = this.clientOf(job);
    const { held, allotment } = client;
    client.held = null;
    if (held !== null && --held.holds === 0) this.setEvictable(allotment, held, true);
    this.serveDeferred(time);
  }

  release(job: Job, time: number): void {
    const { claims, allotment, sharers } = this.clientOf(job);
    const othersShare = sharers !== null && --sharers.alive > 0;
    const inCommon = sharers !== null && this.setting.config.scope === 'global' ? sharers.claims : [];
    const giveUp = (claim: Claim): void => {
      if (!claim.active) return;
      this.setEvictable(allotment, claim, false);
      const victim = this.drop(allotment, claim);
      if (victim) this.setting.store.sendOut(victim.page, false, time);
    };
    claims.forEach((claim, page) => claim !== inCommon[page] && giveUp(claim));
    if (!othersShare) inCommon.forEach(giveUp);
    this.serveDeferred(time);
  }

  private clientOf(job: Job): Client {
    const client = this.clients.get(job);
    if (client === undefined) throw new Error(`${job.name} has no pages`);
    return client;
  }

  /** False if the fault must wait, because no frame can be had yet. */
  private serve(client: Client, time: number, wake: (time: number) => void): boolean {
    const { job, allotment } = client;
    const { store } = this.setting;
    const number = job.program.faultPage;
    const claim = (client.claims[number] ??= this.newClaim(client, number));
    const { page } = claim;
    let victim = null;
    if (!claim.active) {
      if (allotment.claimed >= this.framesFor(job)) {
        if (allotment.evictable === 0) return false;
        const evicted = allotment.policy.evict();
        evicted.evictable = false;
        allotment.evictable--;
        victim = this.drop(allotment, evicted);
      }
      claim.active = true;
      allotment.claimed++;
      page.claims++;
    }
    this.setEvictable(allotment, claim, false);
    claim.holds++;
    client.held = claim;
    job.resuming = page.state === 'in' || page.state === 'arriving' ? 'shared-hit' : 'fault';
    store.fetch(page, victim, time, (now) => {
      claim.map(page.frame * store.pageSize);
      wake(now);
    });
    return true;
  }

  private serveDeferred(time: number): void {
    const { deferred } = this;
    while (deferred.length > 0 && this.serve(deferred[0].client, time, deferred[0].wake)) deferred.shift();
  }

  private framesFor(job: Job): number {
    const { config, isLong } = this.setting;
    return config.scope === 'global' ? config.pool : isLong(job) ? config.longFrames : config.frames;
  }

  private newClaim({ job, space, sharers }: Client, number: number): Claim {
    const { config, sectors } = this.setting;
    // A job's pages lie in consecutive sectors, and each job starts one sector further on.
    const newPage = (): Page => new Page(job.index, space.contents, number, (job.index + number) % sectors);
    if (sharers === null || !space.contents.isPure(number)) return new Claim(newPage(), [space]);
    const common = (sharers.claims[number] ??= new Claim(newPage(), sharers.spaces));
    return config.scope === 'global' ? common : new Claim(common.page, [space]);
  }

  private setEvictable(allotment: Allotment, claim: Claim, evictable: boolean): void {
    if (claim.evictable === evictable) return;
    claim.evictable = evictable;
    allotment.evictable += evictable ? 1 : -1;
    if (evictable) allotment.policy.add(claim);
    else allotment.policy.remove(claim);
  }

  /** Ends a claim. Returns its page if that must now leave memory, which it need not while another has it. */
  private drop(allotment: Allotment, claim: Claim): { page: Page; dirty: boolean } | null {
    const dirty = claim.unmap();
    claim.active = false;
    allotment.claimed--;
    return --claim.page.claims === 0 ? { page: claim.page, dirty } : null;
  }
}
