# yaml-language-server: $schema=../../../schemas/profile.schema.json
# A spine that cannot take its configuration stops and waits for a person.
sections:
  startup-file: {halt-on-failure: true}
