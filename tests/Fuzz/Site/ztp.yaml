dhcp4: dhcp4.json
dhcp6: dhcp6.json
answer: all
boot: &way http
source-check: lease
allow-from: [198.51.100.0/24, "2001:db8::/32"]
advertise:
  - ztp.example.org:8080
  - '198.51.100.1'
max-image-downloads: 20
unknown-switches: provision
settle: 500ms
http: {port: 80}
tftp: {port: 69}
syslog: {port: 514}
admin:
  listen: 127.0.0.1:8067
