apiVersion: apps/v1
kind: Deployment
metadata:
  name: unreel-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: unreel, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: unreel, app.kubernetes.io/component: worker }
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
        - name: worker
          image: unreel
          args: [worker]
          envFrom:
            - configMapRef: { name: unreel }
            - secretRef: { name: unreel }
          env:
            - { name: UNREEL_WORKER_THREADS, value: "2" }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: "2", memory: 1Gi }
            # A thread is stopped at 2 GiB of heap, which must come before the pod is killed. Allow 2.5 GiB for each
            # thread, since buffers are outside the heap, and 1 GiB more.
            limits: { cpu: "2", memory: 6Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
