# yaml-language-server: $schema=../../schemas/profile.schema.json
# Whichever switch is cabled to this port of the management switch, so a replacement needs no edit.
match: {remote-id: oob-1, circuit-id: swp7}
hostname: leaf-04
address: 198.51.100.14
group: leaf
vars:
  rack: A09
