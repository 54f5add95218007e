# shellcheck shell=bash disable=SC2154 # run sets the variables
# Collects samples under names, and makes the lines of the report from them.

# sample NAME VALUE
sample() {
  [[ $2 =~ ^-?[0-9][0-9.e+-]*$ ]] || fail "'$2' is no figure for $1."
  echo "$2" >>"$work/samples/$1"
  echo "  $1: $2" >&2
}

# summary NAME: the median, the least and the greatest.
summary() {
  sort -g "$work/samples/$1" | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2, v[1], v[NR] }'
}

median() { summary "$1" | cut -d' ' -f1; }

# highest NAME... and lowest NAME...: the name with that median.
by_median() { for name; do echo "$(median "$name") $name"; done | sort -g | cut -d' ' -f2-; }
highest() { by_median "$@" | tail -n 1; }
lowest() { by_median "$@" | sed -n 1p; }

# compare WORK UNIT OURS THEIRS TARGET: the ratio of the medians, turned so that more is better, is to reach the target.
compare() {
  local ours theirs
  ours=$(summary "$3")
  theirs=$(summary "$4")
  printf '%s\t%s\t%s\t%s\t%s\t%s\n' "$1" "$2" "$ours" "$5" "${4% CPU}" "$theirs" >>"$work/figures"
}

# limit WORK UNIT OURS LIMIT: no sample is to be over the limit.
limit() {
  local ours
  ours=$(summary "$3")
  printf '%s\t%s\t%s\t%s\n' "$1" "$2" "$ours" "$4" >>"$work/figures"
}
