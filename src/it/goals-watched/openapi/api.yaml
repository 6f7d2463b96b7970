openapi: 3.0.3
info: {title: Shop, version: '1'}
paths:
  /items/{id}: {$ref: './items_{id}.yaml'}
components:
  schemas:
    Item: {$ref: './an item.yaml'}
    Cafe: {$ref: './café.yaml'}
