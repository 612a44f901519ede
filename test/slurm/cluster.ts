// A one-node Slurm of the test's own, on loopback, with all of its state in one temporary folder.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

const NEEDS = "this test runs as root, with Debian's slurmctld, slurmd, slurm-client and munge installed";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, host, [controllerPort, nodePort]) {
  return `ClusterName=ts940
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES
`;
}

export async function startCluster() {
  const installed = spawnSync('sh', ['-c', 'command -v slurmctld && command -v slurmd && command -v munged']);
  if (process.getuid() !== 0 || installed.status !== 0) throw new Error(NEEDS);
  // Slurm listens on the address that the host's name has.
  const { address } = await lookup(hostname(), { family: 4 });
  if (address !== '127.0.0.1') throw new Error(`this test needs ${hostname()} to be 127.0.0.1 in /etc/hosts`);

  const folder = mkdtempSync(join(tmpdir(), 'ts940-slurm-'));
  const at = (name) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(at('slurm.conf'), configuration(folder, hostname().split('.')[0], await freePorts(2)));

  const env = { ...process.env, SLURM_CONF: at('slurm.conf') };
  const client = (command, ...args) =>
    execFileSync(command, args, { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const daemons = [];
  const start = (command, ...args) => {
    const daemon = spawn(command, args, { env, stdio: 'ignore' });
    daemons.unshift({ daemon, exited: once(daemon, 'exit') });
  };
  const stop = async () => {
    for (const { daemon, exited } of daemons) {
      daemon.kill();
      await exited;
    }
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    const files = ['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
    start('munged', '--foreground', `--socket=${at('munge.socket')}`, ...files);
    await vi.waitUntil(() => existsSync(at('munge.socket')), 10_000);
    start('slurmctld', '-D');
    start('slurmd', '-D');
    await vi.waitUntil(() => client('sinfo', '--noheader', '--format=%T') === 'idle', {
      timeout: 60_000,
      interval: 500,
    });
  } catch (error) {
    await stop();
    throw error;
  }
  const drained = () =>
    vi.waitUntil(() => client('squeue', '--noheader') === '', { timeout: 60_000, interval: 250 });
  return { env, client, drained, stop };
}
