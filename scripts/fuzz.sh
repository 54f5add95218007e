#!/usr/bin/env bash
# Fuzzes the parsers with SharpFuzz under AFL++, one on each core, after installing what that needs. See docs/fuzzing.md.
#   scripts/fuzz.sh [SECONDS-EACH [TARGET...]]
set -euo pipefail
cd "$(dirname "$0")/.."

# shellcheck source=scripts/dotnet.sh
. scripts/dotnet.sh

seconds=${1:-300}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "usage: scripts/fuzz.sh [SECONDS-EACH [TARGET...]]"
need_packages afl++
need_dotnet

mkdir -p artifacts/fuzz
work=$(mktemp -d "$PWD/artifacts/fuzz/run-XXXX")
dotnet build tests/Fuzz --configuration Release --verbosity quiet
cp -r artifacts/bin/Fuzz/release "$work/plain"
cp -r "$work/plain" "$work/instrumented"
plain=(dotnet "$work/plain/ZtpAppliance.Fuzz.dll")
"${plain[@]}" instrument "$work"/instrumented/{ztp,ZtpAppliance.{Dhcp,Documents,Platform,Tftp,Ztp}}.dll

mapfile -t targets < <("${plain[@]}" list)
(($# < 2)) || targets=("${@:2}")

# The first lets AFL++ run a program that it did not compile; the others let it run on a machine that is not set up for it.
export AFL_SKIP_BIN_CHECK=1 AFL_NO_UI=1 AFL_NO_AFFINITY=1 AFL_SKIP_CPUFREQ=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1
export AFL_FAST_CAL=1 AFL_DISABLE_TRIM=1 DOTNET_GCHeapHardLimit=0x40000000

figure() { awk -v key="$1" '$1 == key { print $3 }' "$work/$target/default/fuzzer_stats"; }
row() { printf '%-12s %8s %11s %6s %7s %6s %8s %6s\n' "$@"; }

for target in "${targets[@]}"; do
  "${plain[@]}" seeds "$target" "$work/seeds/$target"
done
printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -I{} \
  afl-fuzz -i "$work/seeds/{}" -o "$work/{}" -V "$seconds" -t 20000 -G 16384 -m none \
  -- dotnet "$work/instrumented/ZtpAppliance.Fuzz.dll" afl {} &>"$work/afl.log" || fail "AFL++ failed; see $work/afl.log"

status=0
row target seconds executions seeds corpus edges crashes hangs
for target in "${targets[@]}"; do
  seeds=("$work/seeds/$target"/*)
  row "$target" "$(figure run_time)" "$(figure execs_done)" "${#seeds[@]}" "$(figure corpus_count)" "$(figure edges_found)" \
    "$(figure saved_crashes)" "$(figure saved_hangs)"

  # A corpus that does not grow means that no coverage reached the fuzzer.
  (($(figure corpus_count) > ${#seeds[@]} && $(figure saved_crashes) + $(figure saved_hangs) == 0)) || status=1
done
echo "The corpus and any findings are in $work"
exit "$status"
