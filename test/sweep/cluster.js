import { execFileSync, spawn } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { until } from '../support/cli.js';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** One node with two cores and two make-believe GPUs. Jobs sent to the partition `shut` wait for ever. */
const configuration = (home, [controllerPort, nodePort], user, host) => `
ClusterName=bridgewave
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=${user}
SlurmdUser=${user}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
StateSaveLocation=${home}/state
SlurmdSpoolDir=${home}/spool
SlurmctldPidFile=${home}/slurmctld.pid
SlurmdPidFile=${home}/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
ReturnToService=2
MaxArraySize=11
GresTypes=gpu
NodeName=node NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000 Gres=gpu:2
PartitionName=main Nodes=node Default=YES State=UP
PartitionName=other Nodes=node State=UP
PartitionName=shut Nodes=node State=DOWN
`;

/** Starts a Slurm of its own, on loopback. `env` points Slurm's commands at it, and `slurm` runs one of them. */
export async function startCluster() {
  // The daemons take no credentials, and listen on the address that the host's name has.
  const { address } = await lookup(hostname(), 4);
  if (address !== '127.0.0.1')
    throw new Error(`The name ${hostname()} has to resolve to 127.0.0.1, not ${address}.`);

  const home = mkdtempSync(join(tmpdir(), 'bridgewave-slurm-'));
  for (const name of ['state', 'spool']) mkdirSync(join(home, name));
  const env = { SLURM_CONF: join(home, 'slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  writeFileSync(
    env.SLURM_CONF,
    configuration(home, await freePorts(2), userInfo().username, hostname().split('.')[0]),
  );
  for (const name of ['gpu0', 'gpu1']) writeFileSync(join(home, name), '');
  writeFileSync(join(home, 'gres.conf'), `Name=gpu File=${home}/gpu[0-1]\n`);

  const options = { env: { ...process.env, ...env }, cwd: home };
  const slurm = (command, ...args) =>
    execFileSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' });
  const log = openSync(join(home, 'daemons.log'), 'a');
  const daemons = [
    ['slurmctld', '-D'],
    ['slurmd', '-D', '-N', 'node'],
  ].map(([name, ...args]) => {
    const child = spawn(name, args, { ...options, stdio: ['ignore', log, log] });
    return { child, ended: once(child, 'exit').catch(() => {}) };
  });
  const stopDaemons = async () => {
    for (const { child } of daemons) child.kill();
    await Promise.all(daemons.map(({ ended }) => ended));
    rmSync(home, { recursive: true, force: true });
  };
  const isIdle = () => slurm('squeue', '--noheader') === '';
  try {
    await until(
      () => slurm('sinfo', '--noheader', '--partition=main', '--format=%T').trim() === 'idle',
      200,
      60_000,
    );
  } catch (error) {
    const said = readFileSync(join(home, 'daemons.log'), 'utf8');
    await stopDaemons();
    throw new Error(`Slurm did not start. Is slurm-wlm installed?\n${said}`, { cause: error });
  }
  const drained = () => until(isIdle, 200);
  const stop = async () => {
    try {
      slurm('scancel', '--name=bridgewave');
      await drained();
    } finally {
      await stopDaemons();
    }
  };
  return { env, slurm, drained, stop };
}
