# Prints the figures of figures.sh as two Markdown tables, draws the comparisons to the file `chart`, and fails on a miss.
BEGIN { FS = "\t" }

function number(x) { return sprintf(x >= 100 || x == int(x) ? "%.0f" : x >= 10 ? "%.1f" : "%.2f", x) }

function spread(summary, unit,   v) {
  split(summary, v, " ")
  return number(v[1]) (unit == "" ? "" : " " unit) (v[2] == v[3] ? "" : " (" number(v[2]) "–" number(v[3]) ")")
}

function verdict(met) {
  missed += !met
  return met ? "met" : "**missed**"
}

NF == 6 {
  split($3, ours, " ")
  split($6, theirs, " ")
  work[++bars] = $1
  peer[bars] = $5
  target[bars] = $4
  ratio[bars] = $2 ~ /\/s$/ ? ours[1] / theirs[1] : theirs[1] / ours[1]
  comparisons = comparisons sprintf("| %s | %s | %s | %s | %.2f | %s | %s |\n",
    $1, spread($3, $2), $5, spread($6, $2), ratio[bars], $4, verdict(ratio[bars] >= $4))
}

NF == 4 {
  split($3, ours, " ")
  limits = limits sprintf("| %s | %s | %s | %s |\n", $1, spread($3, $2), $4, verdict(ours[3] <= $4))
}

# Ratios lie on a logarithmic axis, so that half as fast and twice as fast are equally long.
function x(ratio) { return 510 + 62 * log(ratio < 0.2 ? 0.2 : ratio > 20 ? 20 : ratio) / log(2) }

function draw(   height, i, y, left, right) {
  height = 24 * bars + 64
  printf "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 850 %d' font-family='sans-serif' font-size='12'>\n", height >chart
  print "<rect width='100%' height='100%' fill='#fff'/>" >chart
  print "<text x='12' y='20' font-weight='bold'>How many times better ztp is. A black mark is the target.</text>" >chart
  for (i = 0.25; i <= 16; i *= 2) {
    printf "<path d='M%.0f 32V%d' stroke='%s'/>", x(i), height - 26, i == 1 ? "#666" : "#ddd" >chart
    printf "<text x='%.0f' y='%d' text-anchor='middle'>%s×</text>\n", x(i), height - 10, i >chart
  }
  for (i = 1; i <= bars; i++) {
    y = 24 * i + 14
    left = x(ratio[i] < 1 ? ratio[i] : 1)
    right = x(ratio[i] < 1 ? 1 : ratio[i])
    printf "<text x='12' y='%d'>%s <tspan fill='#666'>/ %s</tspan></text>", y + 11, work[i], peer[i] >chart
    printf "<rect x='%.1f' y='%d' width='%.1f' height='14' fill='%s'/>",
      left, y, right - left, (ratio[i] >= target[i] ? "#3b82c4" : "#d9822b") >chart
    printf "<path d='M%.1f %dv20' stroke='#000' stroke-width='2'/>", x(target[i]), y - 3 >chart
    printf "<text x='840' y='%d' text-anchor='end'>%.2f×</text>\n", y + 11, ratio[i] >chart
  }
  print "</svg>" >chart
}

END {
  if (bars) print "| Work | ztp | Against | Its figure | Ratio | Target | |\n|---|---|---|---|---|---|---|\n" comparisons
  if (limits) print "| Measure | ztp | At most | |\n|---|---|---|---|\n" limits
  if (bars && chart) draw()
  exit missed > 0
}
