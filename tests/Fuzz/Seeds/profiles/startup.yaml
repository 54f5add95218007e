- header:
    model: Q3400_RA
- set:
    system:
      hostname: leaf-01
      message:
        pre-login: |
          Rack A07
    interface:
      sw1p1: {description: "to spine"}
