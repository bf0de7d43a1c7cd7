views:
  path: ../neuron/views
