#!/usr/bin/env bash
# Start a one-node Slurm cluster on loopback, run the scattered Monte Carlo through it, and compare
# with a local run; then run a sweep. For a disposable Debian machine, as root: `make test-slurm`.
set -euo pipefail

python=${1:?give the Python of an environment with firmvol[slurm]}
target=results/gourio/tables/table_1.csv
# Jobs do not find a configuration that only SLURM_CONF names, so it goes in the default place.
conf=/etc/slurm/slurm.conf

refuse() { echo "test-slurm: $1" >&2; exit 1; }
if [[ -e $conf || -e /etc/slurm-llnl/slurm.conf || -e /run/slurm/conf ]] ||
    [[ -n ${SLURM_CONF:-}${SLURM_CONF_SERVER:-}${SLURM_JOB_ID:-} ]] ||
    pgrep -x 'slurmctld|slurmd|sackd' >/dev/null; then
    refuse "Slurm is already configured here, and this test would replace it. Use a spare machine."
fi
[[ $EUID == 0 ]] || refuse "run it as root on a disposable Debian machine; it writes $conf."
command -v slurmctld >/dev/null && command -v ip >/dev/null ||
    { apt-get update -qq && apt-get install -y -qq --no-install-recommends slurm-wlm munge iproute2; }

work=$(mktemp -d)
chmod 755 "$work"
trap 'rm -rf "$conf" "$work"' EXIT

node=$(hostname -s)
cat >"$conf" <<CONF
ClusterName=firmvol
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=test Nodes=ALL Default=YES State=UP
CONF

# The daemons bind to the address of the host's name. In a network of its own, with only loopback
# and its own hosts file, nothing outside can reach them.
export work python target node
cluster() {
    set -euo pipefail
    ip link set lo up
    # Address look-ups fail on a host whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    echo "127.0.0.1 localhost $node" >"$work/hosts"
    mount --bind "$work/hosts" /etc/hosts
    mungekey --create --keyfile "$work/munge.key"
    munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
        --pid-file "$work/munge.pid" --log-file "$work/munge.log" --seed-file "$work/munge.seed"
    slurmctld -L "$work/slurmctld.log"
    slurmd -L "$work/slurmd.log"
    for _ in {1..30}; do sinfo -h -o %t 2>/dev/null | grep -q idle && break || sleep 1; done
    sinfo -h -o %t | grep -q idle || { tail "$work"/slurm*.log; exit 1; }

    "$python" -m firmvol run "$target" -d "$work/cluster" --workflow-profile slurm
    completed=$(squeue -h --states COMPLETED | wc -l)
    ((completed > 1)) || { echo "test-slurm: Slurm ran $completed jobs." >&2; exit 1; }
    "$python" -m firmvol run "$target" -d "$work/local"
    cmp "$work/cluster/$target" "$work/local/$target"
    echo "test-slurm: $completed Slurm jobs gave the same table as a local run."

    "$python" -m firmvol sweep results/gsz/scorecard_svar.csv --vary svar.lags=2,4 \
        -d "$work/cluster" --workflow-profile slurm
    variants=$(squeue -h --states COMPLETED | wc -l)
    ((variants - completed >= 2)) || { echo "test-slurm: the sweep did not fan out." >&2; exit 1; }
    echo "test-slurm: a sweep of two variants ran as $((variants - completed)) Slurm jobs."
}
export -f cluster
# The daemons end with the namespace.
unshare --net --mount --pid --fork --kill-child --mount-proc bash -c cluster
