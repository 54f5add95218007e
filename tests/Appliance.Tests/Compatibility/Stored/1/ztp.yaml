answer: switches
settle: 0s
dhcp4:
  interfaces-config: {interfaces: [lan]}
  valid-lifetime: 4294967295
  subnet4: [{id: 1, subnet: 198.51.100.0/24, pools: [{pool: 198.51.100.100-198.51.100.200}]}]
dhcp6:
  interfaces-config: {interfaces: [lan]}
  valid-lifetime: 4294967295
  preferred-lifetime: 4294967295
  router-advertisements: {default-route: false}
  subnet6: [{id: 1, subnet: "2001:db8::/64", interface: lan, pools: [{pool: "2001:db8::100-2001:db8::200"}]}]
