# yaml-language-server: $schema=../../schemas/profile.schema.json
# One switch's exception. It adds to the switch's row in inventory.csv.
vars:
  ntp_servers: [198.51.100.4]
