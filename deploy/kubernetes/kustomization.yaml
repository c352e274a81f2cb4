# Name your image, Redis and bucket below, make the secret (see docs/deploying.md), then: kubectl apply -k .
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, worker.yaml]
images:
  - name: unreel
    newName: registry.example/unreel
    newTag: 1.2.0
configMapGenerator:
  - name: unreel
    literals:
      - UNREEL_REDIS_URL=redis://redis:6379
      - UNREEL_S3_BUCKET=unreel
      - AWS_REGION=us-east-1
