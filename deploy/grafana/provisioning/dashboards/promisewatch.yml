apiVersion: 1
providers:
  - name: PromiseWatch
    type: file
    options:
      path: /etc/grafana/boards
