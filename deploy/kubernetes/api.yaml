apiVersion: apps/v1
kind: Deployment
metadata:
  name: unreel-api
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: unreel, app.kubernetes.io/component: api }
  template:
    metadata:
      labels: { app.kubernetes.io/name: unreel, app.kubernetes.io/component: api }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      # Longer than UNREEL_DRAIN_SECONDS.
      terminationGracePeriodSeconds: 35
      automountServiceAccountToken: false
      # Kubernetes would otherwise add variables whose names start with UNREEL_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: api
          image: unreel
          args: [api]
          envFrom:
            - configMapRef: { name: unreel }
            - secretRef: { name: unreel }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: grpc, containerPort: 50051 }
          lifecycle:
            # Keeps serving until the Service has stopped sending requests here.
            preStop:
              exec: { command: [sleep, "5"] }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # Results stay readable while Redis is down, and new jobs are then refused with a 503 of their own.
          readinessProbe:
            httpGet: { path: /readyz/reading, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: unreel
spec:
  selector: { app.kubernetes.io/name: unreel, app.kubernetes.io/component: api }
  ports:
    - { name: http, port: 8080, targetPort: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
