hostname: leaf-01
address: [198.51.100.11, "2001:db8::11"]
mac: 12:34:56:ab:cd:ef
product: Q3400_RA
image: http://198.51.100.1/nvos.bin
ping: [198.51.100.1]
vars:
  rack: &rack "A 07: it's"
  network: 198.51.100.0/24
  ports: [1, 2, {speed: 400G, note: *rack}]
sections:
  ztp: {restart-ztp-on-failure: true}
  image: {uninstall: true}
