name: hello
exec:
  script: hello.py
  default-args: [world]
smoke:
  - name: greets the world
    stdout: { equals: 'Hello, world!' }
  - name: greets by name
    args: [José]
    stdout: Hello, José!
