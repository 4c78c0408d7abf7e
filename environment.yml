# conda env create -f environment.yml && conda activate pcfg-lab && pcfg-lab start
name: pcfg-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - graphviz
  - pip
  - pip:
      - .
