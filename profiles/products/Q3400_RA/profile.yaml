# yaml-language-server: $schema=../../../schemas/profile.schema.json
vars:
  model_note: Quantum-X800
