//! Ready-made gs-monoidal categories: functions, matrices and costs.
