# yaml-language-server: $schema=../../schemas/profile.schema.json
# What every switch gets, unless a stronger layer says otherwise.

# Name an image once it is in images/. A switch that runs this version already skips it.
#image: 25.02.2579

ping: [198.51.100.1]

vars:
  network: 198.51.100.0/24
  ntp_servers: [198.51.100.2, 198.51.100.3]
  log_rotation_size: 30.0

  # Optional, so a template may test it. Products and rows fill it in.
  model_note:
