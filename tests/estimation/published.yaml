# Figures of the sources of the estimators; docs/validation-estimation.md has the full references.
#   published:  as printed, and right within `abs` or `rel`
#   printed:    as printed, but wrong
#   recomputed: the right value, from an independent calculation
doubt:
  source: O'Connor (2013), sections 6.4 and 6.5
  published:
  - [0.2, 0.9]
  - [1, 0.5]
  - [1.6, 0.2]
  abs: 1.0e-12
weighted_alpha:
  source: O'Connor (2013), sections 6.4 and 6.5
  published: [0.13333, 0.15, 0.16, 0.18182]
  abs: 5.0e-06
weighted_gamma:
  source: O'Connor (2013), sections 6.4 and 6.5
  published: [0.375, 0.35714, 0.34375]
  abs: 5.0e-06
weighted_gamma_misprint: {source: 'O''Connor (2013), sections 6.4 and 6.5', printed: 0.33, recomputed: 0.363636}
couplings:
  source: O'Connor (2013), sections 6.4 and 6.5
  published: [0.111111, 0.5, 0.9, 0.6, 0.4]
  abs: 5.0e-07
plants_prior:
  source: Song and Kim
  published: [20.544, 0.47287, 0.43916, 0.34453]
  rel: 0.0001
plants_variance_1:
  source: Song and Kim
  published: [1983.6, 73.161, 9.9649, 1.9941]
  rel: 0.0001
plants_variance_2:
  source: Song and Kim
  published: [1983.3, 73.148, 9.9632, 1.9937]
  rel: 0.0001
plants_variance_3:
  source: Song and Kim
  published: [1979.0, 72.99, 9.9417, 1.9894]
  rel: 0.0001
plants_variance_4:
  source: Song and Kim
  published: [1956.1, 72.147, 9.8268, 1.9665]
  rel: 0.0001
plants_all_variances:
  source: Song and Kim
  published: [2106.5, 83.208, 11.333, 2.2938]
  rel: 0.0001
km_bounds:
  source: Kvam and Miller (2002)
  published: [4, 6, 8, 9, 11, 12, 14, 15, 17, 18, 19, 21, 22, 23, 25, 26, 27, 29, 30, 31, 32, 34, 35, 36, 37, 39, 40, 41,
    42, 44]
  abs: 0
km_totals:
  source: Kvam and Miller (2002)
  published: [35.533, 54, 885]
  abs: 0.0005
rel_no_ccf:
  source: Yu (2013), Table 1.2
  published: [0.0393, 0.000525, 2.35e-06]
  rel: 0.002
  recomputed: [0.0393325, 0.000524909, 2.34553e-06]
rel_ccf:
  source: Yu (2013), Table 1.2
  printed: [0.0248, 0.000208, 9.29e-07]
  recomputed: [0.0182172, 0.000207956, 9.29239e-07]
diesel_alpha:
  source: Yu (2013), Table 2.1
  published: [0.09375, 0.59375, 0.0625, 0.25]
  abs: 1.0e-12
  recomputed: [0.09375, 0.59375, 0.0625, 0.25]
diesel_rates_bp:
  source: Yu (2013), Table 2.2
  published: [1.1e-05, 9.96e-06, 3.44e-06, 2.75e-06]
  rel: 0.002
  recomputed: [1.09966e-05, 9.96564e-06, 3.43643e-06, 2.74914e-06]
diesel_rates_mgl:
  source: Yu (2013), Table 2.2
  published: [1.1e-05, 9.96e-06, 3.44e-06, 2.75e-06]
  rel: 0.002
  recomputed: [1.09966e-05, 9.96564e-06, 3.43643e-06, 2.74914e-06]
diesel_rates_alpha:
  source: Yu (2013), Table 2.2
  published: [1.1e-05, 9.96e-06, 3.44e-06, 2.75e-06]
  rel: 0.002
  recomputed: [1.09966e-05, 9.96564e-06, 3.43643e-06, 2.74914e-06]
map_down_2of2:
  source: Yu (2013), Table 2.6
  published: [0.1867, 0.1533, 0.2233, 0.27]
  abs: 5.0e-05
  recomputed: [0.186667, 0.153333, 0.223333, 0.27]
km_rate: {source: 'Yu (2013), Section 2.4.1', published: 0.061, abs: 5.0e-05, recomputed: 0.0610169}
map_down_coefficients:
  source: Yu (2013), Table 2.3
  published: [0.75, 0.5, 0.0, 0.0, 0.0, 0.5, 0.75, 0.0, 0.0, 0.0, 0.25, 1.0, 0.5, 0.666666667, 0.5, 0.0, 0.0, 0.166666667,
    0.5, 1.0, 0.25, 0.5, 0.75, 1.0, 0.666666667, 0.666666667, 0.0, 0.0, 0.333333333, 1.0, 0.333333333, 0.666666667, 1.0,
    0.5, 1.0]
  abs: 1.0e-06
  recomputed: [0.75, 0.5, 0.0, 0.0, 0.0, 0.5, 0.75, 0.0, 0.0, 0.0, 0.25, 1.0, 0.5, 0.666667, 0.5, 0.0, 0.0, 0.166667, 0.5,
    1.0, 0.25, 0.5, 0.75, 1.0, 0.666667, 0.666667, 0.0, 0.0, 0.333333, 1.0, 0.333333, 0.666667, 1.0, 0.5, 1.0]
map_up_coefficients:
  source: Yu (2013), Table 2.4
  published: [2.048, 0.768, 0.128, 0.008, 1.28, 0.4, 0.04, 0.0, 0.0, 0.64, 0.32, 0.04]
  abs: 1.0e-09
  recomputed: [2.048, 0.768, 0.128, 0.008, 1.28, 0.4, 0.04, 0.0, 0.0, 0.64, 0.32, 0.04]
valves_mle:
  source: Yu (2013), Table 3.3
  published:
  - [0.1309, 1.3541, 0.815, 1.7112, 1.2806, 4.1445, 0.0, 0.0]
  - [0.0235, 0.1081, 0.1488, 0.4746, 0.484, 1.5665, 0.0, 0.0]
  abs: 6.0e-05
  recomputed:
  - [0.130856, 1.3541, 0.814952, 1.7112, 1.28064, 4.14446, 0.0, 0.0]
  - [0.0235024, 0.108069, 0.148789, 0.474602, 0.484038, 1.56646, 0.0, 0.0]
valves_vaurio_prior:
  source: Yu (2013), Section 3.5.1
  published: [0.907, 0.7485]
  abs: 6.0e-05
  recomputed: [0.907003, 0.748492]
valves_vaurio:
  source: Yu (2013), Table 3.3
  published:
  - [0.1343, 1.3532, 0.8229, 1.6664, 1.2723, 3.2439, 0.4846, 0.6974]
  - [0.0238, 0.1077, 0.148, 0.4469, 0.4525, 1.1536, 0.5089, 0.7323]
  abs: 6.0e-05
  recomputed:
  - [0.13426, 1.35319, 0.822859, 1.66641, 1.27235, 3.24391, 0.484642, 0.697431]
  - [0.0237686, 0.107686, 0.148012, 0.446853, 0.452481, 1.15362, 0.508881, 0.732313]
valve4_interval:
  source: Yu (2013), Table 3.4
  printed: [0.6104, 1.4951]
  recomputed: [1.00552, 2.463]
small_mle:
  source: Yu (2013), Table 3.5
  published:
  - [4.0, 3.0, 2.0, 5.0]
  - [2.0, 1.7321, 1.4142, 5.0]
  abs: 6.0e-05
  recomputed:
  - [4.0, 3.0, 2.0, 5.0]
  - [2.0, 1.73205, 1.41421, 5.0]
small_vaurio_prior:
  source: Yu (2013), Section 3.5.2
  published: [3.9359, 1.1511]
  abs: 6.0e-05
  recomputed: [3.93587, 1.15111]
small_vaurio:
  source: Yu (2013), Table 3.5
  published:
  - [3.6892, 3.2243, 2.7594, 3.6532]
  - [1.3096, 1.2243, 1.1326, 1.6443]
  abs: 6.0e-05
  recomputed:
  - [3.68919, 3.22432, 2.75944, 3.65319]
  - [1.30959, 1.2243, 1.13261, 1.64433]
mc_wins_mle_grouped:
  source: Yu (2013), Table 4.1
  published:
  - [33.3, 55.6]
  - [14.08, 61.26]
  - [10.27, 50.73]
  - [3.52, 52.75]
  - [20.14, 43.53]
  - [11.45, 54.72]
  - [30.28, 38.85]
  abs: 1.0
mc_sse_mle_grouped:
  source: Yu (2013), Table 4.2
  published: [5.66, 80.66]
  abs: 0.5
mc_mean_error:
  source: Yu (2013), Section 4.3.1
  published: [9.3, 9.1, 10.5, 25.6, 26.1, 27.9, 31.0]
  abs: 0.6
mvp_true_reliability:
  source: Yu (2013), Table 4.3
  printed: [0.305, 0.0237, 0.00116]
  recomputed: [0.21079, 0.0237221, 0.00115923]
mvp_true_alpha:
  source: Yu (2013), Table 4.4
  published: [0.888, 0.0888, 0.0237]
  rel: 0.002
  recomputed: [0.887574, 0.0887574, 0.0236686]
case1_mapping:
  source: Yu (2013), Table 5.1
  published:
  - [36.0, 0.64, 0.32, 0.04]
  - [18.0, 2.0, 10.0, 1.0]
  - [3.5714, 0.2143, 0.0, 0.0]
  - [4.0456, 0.4209, 0.1099, 0.0082]
  abs: 5.0e-05
  recomputed:
  - [36.0, 0.64, 0.32, 0.04]
  - [18.0, 2.0, 10.0, 1.0]
  - [3.57143, 0.214286, 0.0, 0.0]
  - [4.0456, 0.420879, 0.10989, 0.00824176]
case1_pooled_counts:
  source: Yu (2013), Table 5.2
  published: [61.617, 3.2752, 10.4299, 1.0482]
  abs: 1.0e-09
  recomputed: [61.617, 3.2752, 10.4299, 1.0482]
case1_pooled_alpha:
  source: Yu (2013), Table 5.2
  published: [0.8068, 0.0429, 0.1366, 0.0137]
  abs: 5.0e-05
  recomputed: [0.806819, 0.0428858, 0.13657, 0.0137252]
case1_eb_rates:
  source: Yu (2013), Tables 5.3 and 5.4
  published:
  - [0.00344, 0.000113, 5.76e-05, 3.23e-05]
  - [0.00449, 0.000458, 0.00255, 0.000226]
  - [0.00291, 0.000248, 0.000148, 9.14e-05]
  - [0.00371, 0.00035, 0.000289, 0.000111]
  rel: 0.005
case1_eb_alpha:
  source: Yu (2013), Table 5.5
  published: [0.5813, 0.0594, 0.33, 0.0293]
  abs: 5.0e-05
  recomputed: [0.581304, 0.0593773, 0.330013, 0.0293051]
case2_pooled_counts:
  source: Yu (2013), Table 5.7
  published: [552.4615, 19.1383, 15.0138, 11.3343]
  abs: 0.00015
  recomputed: [552.4614, 19.1383, 15.0138, 11.3343]
case2_pooled_alpha:
  source: Yu (2013), Table 5.7
  published: [0.9239, 0.032, 0.0251, 0.019]
  abs: 5.0e-05
  recomputed: [0.923929, 0.0320066, 0.0251089, 0.0189553]
bfr_mle:
  source: Nguyen (2019), section 2.3.1
  published: [4.6483, 25.1883, 4.1633, 0.5121]
  abs: 0.003
  recomputed: [4.650794, 25.18671, 4.1625, 0.5121951]
bfr_mle_15y:
  source: Nguyen (2019), section 2.3.1
  published: [0.3098, 1.6792, 0.2775, 0.5121]
  abs: 0.0003
  recomputed: [0.3100529, 1.679114, 0.2775, 0.5121951]
bfr_mle_table_row:
  source: Nguyen (2019), Table 2.8
  printed: [0.01936, 0.10495, 0.01734, 0.51212]
  recomputed: [0.02583774, 0.1399261, 0.023125, 0.5121951]
bfr_mle_table_row_T240:
  source: Nguyen (2019), Table 2.8
  published: [0.01936, 0.10495, 0.01734, 0.51212]
  abs: 0.0001
  recomputed: [0.01937831, 0.1049446, 0.01734375, 0.5121951]
bfr_elicit_1:
  source: Nguyen (2019), Table 2.7
  published: [6.25, 375.0, 25.0, 281.0, 6.25, 1125.0, 5.33, 5.84]
  abs: 0.25
  recomputed: [6.25, 375.0, 25.0, 281.25, 6.25, 1125.0, 5.333305, 5.846069]
bfr_elicit_2:
  source: Nguyen (2019), Table 2.7
  published: [25.0, 900.0, 6.25, 40.17, 6.25, 562.5, 2.52, 2.38]
  abs: 0.01
  recomputed: [25.0, 900.0, 6.25, 40.17857, 6.25, 562.5, 2.521006, 2.380396]
bfr_elicit_3:
  source: Nguyen (2019), Table 2.7
  published: [6.25, 281.25, 25.0, 104.65, 6.25, 375.0, 12.14, 12.41]
  abs: 0.01
  recomputed: [6.25, 281.25, 25.0, 104.6512, 6.25, 375.0, 12.14215, 12.41062]
bfr_bayes_mean_1:
  source: Nguyen (2019), Table 2.8
  printed: [0.02035, 0.11091, 0.00652, 0.54651]
  recomputed: [0.02035383, 0.1119855, 0.006573401, 0.5465598]
bfr_bayes_ci95_1:
  source: Nguyen (2019), Table 2.8
  printed:
  - [0.011, 0.087]
  - [0.086, 0.14]
  - [0.003, 0.011]
  - [0.436, 0.654]
  recomputed:
  - [0.008327592, 0.03649103]
  - [0.08201464, 0.1462434]
  - [0.002560369, 0.01225223]
  - [0.4146577, 0.6734516]
bfr_bayes_ci90_1:
  source: Nguyen (2019), Table 2.8
  published:
  - [0.086, 0.14]
  - [0.003, 0.011]
  - [0.436, 0.654]
  abs: 0.0005
  recomputed:
  - [0.08633213, 0.1402128]
  - [0.003015343, 0.01113536]
  - [0.4360508, 0.6540403]
bfr_bayes_ci90_lambda_1:
  source: Nguyen (2019), corrected
  recomputed: [0.009756878, 0.03342082]
bfr_bayes_mean_2:
  source: Nguyen (2019), Table 2.8
  published: [0.02811, 0.14575, 0.01218, 0.54839]
  abs: 6.0e-05
  recomputed: [0.02811094, 0.145758, 0.01218675, 0.5484014]
bfr_bayes_ci95_2:
  source: Nguyen (2019), Table 2.8
  printed:
  - [0.021, 0.093]
  - [0.1, 0.193]
  - [0.005, 0.02]
  - [0.431, 0.661]
  recomputed:
  - [0.01839685, 0.0397057]
  - [0.09606875, 0.2046332]
  - [0.004839043, 0.02239622]
  - [0.4089004, 0.6819279]
bfr_bayes_ci90_2:
  source: Nguyen (2019), Table 2.8
  published:
  - [0.1, 0.193]
  - [0.005, 0.02]
  - [0.431, 0.661]
  abs: 0.0041
  recomputed:
  - [0.1029875, 0.1940444]
  - [0.00568739, 0.02040749]
  - [0.4314315, 0.661655]
bfr_bayes_ci90_lambda_2:
  source: Nguyen (2019), corrected
  recomputed: [0.01973913, 0.03761243]
bfr_bayes_mean_3:
  source: Nguyen (2019), Table 2.8
  published: [0.02095, 0.18354, 0.01725, 0.50738]
  abs: 6.0e-05
  recomputed: [0.02095211, 0.183506, 0.01729883, 0.5073745]
bfr_bayes_ci95_3:
  source: Nguyen (2019), Table 2.8
  printed:
  - [0.011, 0.107]
  - [0.141, 0.229]
  - [0.008, 0.028]
  - [0.41, 0.6]
  recomputed:
  - [0.008175926, 0.03897061]
  - [0.13492, 0.2389253]
  - [0.007155397, 0.03110159]
  - [0.392381, 0.6221998]
bfr_bayes_ci90_3:
  source: Nguyen (2019), Table 2.8
  published:
  - [0.141, 0.229]
  - [0.008, 0.028]
  - [0.41, 0.6]
  abs: 0.0041
  recomputed:
  - [0.141936, 0.2291784]
  - [0.008360573, 0.02843326]
  - [0.4105575, 0.6040205]
bfr_bayes_ci90_lambda_3:
  source: Nguyen (2019), corrected
  recomputed: [0.009626547, 0.03544203]
bfr_bayes_mean_4:
  source: Nguyen (2019), Table 2.8
  published: [0.02729, 0.14789, 0.02203, 0.52323]
  abs: 6.0e-05
  recomputed: [0.02729626, 0.1478912, 0.02203472, 0.5232354]
bfr_bayes_ci95_4:
  source: Nguyen (2019), Table 2.8
  printed:
  - [0.0015, 0.266]
  - [0.096, 0.206]
  - [0.0008, 0.05]
  - [0.379, 0.677]
  recomputed:
  - [9.900699e-05, 0.07700654]
  - [0.0883286, 0.2190218]
  - [0.0002188347, 0.0569732]
  - [0.3562532, 0.7019284]
bfr_bayes_ci90_4:
  source: Nguyen (2019), Table 2.8
  published:
  - [0.096, 0.206]
  - [0.0008, 0.05]
  - [0.379, 0.677]
  abs: 0.0005
  recomputed:
  - [0.09643312, 0.2062487]
  - [0.0008364144, 0.05017298]
  - [0.3790357, 0.6771989]
bfr_bayes_ci90_lambda_4:
  source: Nguyen (2019), corrected
  recomputed: [0.0003935407, 0.06805965]
bfr_mle_m5:
  source: Nguyen (2019), corrected
  recomputed: [1.482233, 5.931981, 0.5857864, 0.5857864]
bfr_mle_boundary:
  source: Nguyen (2019), corrected
  recomputed: [0.0, 21.91629, 2.083712, 0.64765]
bfr_sim_I_A:
  source: Nguyen (2019), Table 2.4
  published: [0.07167, 0.12285, 0.05695, 0.38897]
  abs: 0.01
bfr_sim_I_C:
  source: Nguyen (2019), Table 2.4
  published: [0.08756, 0.10729, 0.05089, 0.39141]
  abs: 0.01
impact_average_alpha_1:
  source: Nguyen (2019), corrected
  recomputed:
  - [0.1333333, 0.32, 0.5466667]
  - [0.1666667, 0.3222222, 0.5111111]
impact_average_alpha_2:
  source: Nguyen (2019), corrected
  recomputed:
  - [0.07936508, 0.4603175, 0.4603175]
  - [0.1282051, 0.4358974, 0.4358974]
sets1_mle:
  source: Nguyen (2019), Table 3.7
  published: [0.573, 0.344, 0.083, 0.0]
  abs: 0.001
  recomputed: [0.5729167, 0.34375, 0.08333333, 0.0]
sets1_jeffreys:
  source: Nguyen (2019), Table 3.7
  printed: [0.527, 0.338, 0.103, 0.032]
  recomputed: [0.5262346, 0.3348765, 0.1076389, 0.03125]
sets1_s1.19:
  source: Nguyen (2019), Table 3.7
  published: [0.574, 0.341, 0.082, 0.0023]
  abs: 0.001
  recomputed: [0.574283, 0.341207, 0.08215975, 0.00235023]
sets1_s2:
  source: Nguyen (2019), Table 3.7
  published: [0.575, 0.339, 0.083, 0.003]
  abs: 0.002
  recomputed: [0.5750031, 0.3397745, 0.08147238, 0.00375]
sets1_s10:
  source: Nguyen (2019), Table 3.7
  published: [0.578, 0.332, 0.077, 0.013]
  abs: 0.001
  recomputed: [0.5782055, 0.3319328, 0.07736175, 0.0125]
sets2_mle:
  source: Nguyen (2019), Table 3.8
  published: [0.395, 0.498, 0.107, 0.0]
  abs: 0.001
  recomputed: [0.395503, 0.4979205, 0.1065765, 0.0]
sets2_jeffreys:
  source: Nguyen (2019), Table 3.8
  published: [0.383, 0.456, 0.134, 0.024]
  abs: 0.002
  recomputed: [0.3831435, 0.4567483, 0.1351082, 0.025]
sets2_s1:
  source: Nguyen (2019), Table 3.8
  published: [0.405, 0.479, 0.113, 0.003]
  abs: 0.001
  recomputed: [0.4049558, 0.4790058, 0.1134069, 0.002631579]
sets2_s2:
  source: Nguyen (2019), Table 3.8
  published: [0.413, 0.463, 0.118, 0.004]
  abs: 0.002
  recomputed: [0.4123016, 0.4648753, 0.1178231, 0.005]
sets2_s10:
  source: Nguyen (2019), Table 3.8
  published: [0.445, 0.401, 0.135, 0.017]
  abs: 0.002
  recomputed: [0.4461955, 0.400483, 0.1354643, 0.01785714]
sets3_mle:
  source: Nguyen (2019), Table 3.11
  published: [0.5, 0.3, 0.2, 0.0]
  abs: 1.0e-09
  recomputed: [0.5, 0.3, 0.2, 0.0]
sets3_jeffreys:
  source: Nguyen (2019), Table 3.11
  published: [0.4673, 0.2973, 0.1764, 0.0588]
  abs: 0.0001
  recomputed: [0.4673203, 0.2973856, 0.1764706, 0.05882353]
sets3_s1:
  source: Nguyen (2019), Table 3.11
  published: [0.505, 0.301, 0.189, 0.005]
  abs: 0.001
  recomputed: [0.5054916, 0.3007584, 0.1884659, 0.005284091]
sets3_s2:
  source: Nguyen (2019), Table 3.11 and Table 3.12
  published: [0.5102, 0.3015, 0.1788, 0.0094]
  abs: 0.0001
  recomputed: [0.5102521, 0.3015126, 0.1788235, 0.009411765]
sets3_s10:
  source: Nguyen (2019), Table 3.11
  published: [0.5336, 0.3063, 0.136, 0.024]
  abs: 0.0001
  recomputed: [0.5336471, 0.3063529, 0.136, 0.024]
sets4_mle:
  source: Nguyen (2019), Table 3.13
  published: [0.3578, 0.3873, 0.2548, 0.0]
  abs: 0.0001
  recomputed: [0.3578092, 0.3873341, 0.2548567, 0.0]
sets4_jeffreys:
  source: Nguyen (2019), Table 3.13
  published: [0.3478, 0.3743, 0.237, 0.0407]
  abs: 0.0001
  recomputed: [0.3478531, 0.3743639, 0.2370728, 0.04071017]
sets4_s1:
  source: Nguyen (2019), Table 3.13
  published: [0.368, 0.38, 0.247, 0.005]
  abs: 0.001
  recomputed: [0.3677958, 0.3801282, 0.2471396, 0.004936377]
sets4_s2:
  source: Nguyen (2019), Table 3.13
  published: [0.3754, 0.3762, 0.2393, 0.0089]
  abs: 0.0001
  recomputed: [0.3754919, 0.3762087, 0.2393133, 0.008986088]
sets4_s10:
  source: Nguyen (2019), Table 3.13
  published: [0.4151, 0.3538, 0.2046, 0.0263]
  abs: 0.0001
  recomputed: [0.4151637, 0.3538057, 0.2046935, 0.02633716]
table_means_except_22:
  source: Nguyen (2019), Table 4.7
  published: [0.199, 0.207, 0.143, 0.201, 0.157]
  abs: 0.001
  recomputed: [0.1990806, 0.2070014, 0.143918, 0.2009194, 0.156082]
table_mean_22: {source: 'Nguyen (2019), Table 4.7', printed: 0.366, recomputed: 0.3929986}
table_spread:
  source: Nguyen (2019), Table 4.7
  printed:
  - [0.194, 0.209, 0.139]
  - [0.195, 0.338, 0.147]
  recomputed:
  - [0.1840219, 0.1972507, 0.14575]
  - [0.1845209, 0.2398073, 0.1498648]
table_mh_means:
  source: Nguyen (2019), section 4.3.2
  published:
  - [0.1978159, 0.206946, 0.1431974]
  - [0.2018113, 0.3933634, 0.1561672]
  abs: 0.002
  recomputed:
  - [0.1990806, 0.2070014, 0.143918]
  - [0.2009194, 0.3929986, 0.156082]
pooled_means_except_23:
  source: Nguyen (2019), Table 4.12
  published: [1.2028, 1.8598, 1.8413, 0.1545, 0.1492, 0.0886, 0.0866, 0.0873]
  abs: 0.001
  recomputed: [1.203189, 1.858868, 1.84211, 0.1542299, 0.149934, 0.08841417, 0.08703175, 0.08705408]
pooled_mean_23: {source: 'Nguyen (2019), Table 4.12', printed: 0.1594, recomputed: 0.1500028}
pooled_sd:
  source: Nguyen (2019), Table 4.12
  published: [0.1849, 0.1973, 0.1977, 0.1394, 0.1373, 0.1379, 0.0815, 0.0808, 0.0811]
  abs: 0.001
  recomputed: [0.1847731, 0.1977757, 0.1974423, 0.1393312, 0.1378295, 0.1378542, 0.08136671, 0.0808709, 0.08087902]
pooled_quantiles:
  source: Nguyen (2019), Table 4.12
  published:
  - [0.8321, 1.5398]
  - [1.4639, 2.2268]
  - [1.4444, 2.2076]
  - [0.00029, 0.4545]
  - [0.00027, 0.4498]
  - [0.00028, 0.4518]
  - [0.00016, 0.2705]
  - [0.00015, 0.2682]
  - [0.00016, 0.2692]
  abs: 0.01
  recomputed:
  - [0.8320108, 1.53936]
  - [1.462046, 2.226238]
  - [1.445926, 2.208703]
  - [0.0002910348, 0.4543123]
  - [0.0002716682, 0.4512083]
  - [0.0002719675, 0.451259]
  - [0.0001639815, 0.2699731]
  - [0.0001577404, 0.2687908]
  - [0.0001578392, 0.2688101]
pooled_alpha_by_cause:
  source: Nguyen (2019), Table 4.13
  printed:
  - [0.8318, 0.8874, 0.8818]
  - [0.1068, 0.0711, 0.0763]
  - [0.0612, 0.0413, 0.0418]
  recomputed:
  - [0.832177, 0.8869348, 0.8859847]
  - [0.106672, 0.07153907, 0.07214565]
  - [0.06115101, 0.04152608, 0.0418697]
pooled_alpha_prior_sensitivity:
  source: Nguyen (2019), corrected
  recomputed:
  - [0.8686154, 0.8738826, 0.8737954]
  - [0.08375174, 0.07974854, 0.07981436]
  - [0.0476329, 0.04636886, 0.0463902]
upb_complete_0:
  source: Nguyen (2019), Table 5.1
  published: [2, 4, 7, 10, 13, 16]
  abs: 0
  recomputed: [2, 4, 7, 10, 13, 16]
mean_complete_0:
  source: Nguyen (2019), Table 5.1
  published: [0.5, 1.0, 2.0, 3.0, 4.0, 5.0]
  abs: 0.005
  recomputed: [0.5, 1.0, 2.0, 3.0, 4.0, 5.0]
upb_complete_0.5:
  source: Nguyen (2019), Table 5.1
  published: [3, 5, 9, 13, 17, 21]
  abs: 0
  recomputed: [3, 5, 9, 13, 17, 21]
mean_complete_0.5:
  source: Nguyen (2019), Table 5.1
  published: [0.75, 1.5, 3.0, 4.5, 6.0, 7.5]
  abs: 0.005
  recomputed: [0.75, 1.5, 3.0, 4.5, 6.0, 7.5]
upb_complete_4.67:
  source: Nguyen (2019), Table 5.1
  published: [2, 3, 5, 7, 9, 11]
  abs: 0
  recomputed: [2, 3, 5, 7, 9, 11]
mean_complete_4.67:
  source: Nguyen (2019), Table 5.1
  published: [0.49, 0.98, 1.96, 2.94, 3.92, 4.9]
  abs: 0.005
  recomputed: [0.4904844, 0.9809689, 1.961938, 2.942907, 3.923875, 4.904844]
upb_pivotal_correct:
  source: Nguyen (2019), corrected
  recomputed: [3, 6, 11, 16, 20, 25]
map_5_to_4:
  source: Nguyen (2019), Table 5.4
  printed: [1.4, 2.0, 1.8, 2.4]
  recomputed: [2.4, 1.8, 2.0, 1.4]
map_3_to_4:
  source: Nguyen (2019), Table 5.4
  printed: [3.58, 7.08, 5.48, 4.68]
  recomputed: [5.683968, 7.08, 5.48, 3.12]
map_2_to_4:
  source: Nguyen (2019), Table 5.4
  printed: [1.94, 9.18, 14.7, 7.66]
  recomputed: [1.94012, 8.61354, 14.6964, 7.6664]
map_total: {source: 'Nguyen (2019), section 5.3.3', printed: 20.74, recomputed: 18.1864}
transformed_time: {source: 'Nguyen (2019), Table 5.5', published: 161, abs: 0.25, recomputed: 161.2384}
upb_direct_1:
  source: Nguyen (2019), Table 5.6
  published: [2, 2, 4, 7, 10]
  abs: 0
  recomputed: [2, 2, 4, 7, 10]
mean_direct_1:
  source: Nguyen (2019), Table 5.6
  published: [0.36, 0.72, 1.81, 3.62, 5.4]
  abs: 0.04
  recomputed: [0.3623333, 0.7246667, 1.811667, 3.623333, 5.435]
upb_transformed_1:
  source: Nguyen (2019), Table 5.6
  published: [1, 2, 3, 4, 6]
  abs: 0
  recomputed: [1, 2, 3, 4, 6]
mean_transformed_1:
  source: Nguyen (2019), Table 5.6
  published: [0.19, 0.37, 0.93, 1.86, 2.79]
  abs: 0.01
  recomputed: [0.1863354, 0.3726708, 0.931677, 1.863354, 2.795031]
upb_direct_corrected_1:
  source: Nguyen (2019), corrected
  recomputed: [1, 2, 4, 7, 9]
upb_direct_0.5:
  source: Nguyen (2019), Table 5.6
  published: [2, 2, 4, 7, 10]
  abs: 0
  recomputed: [2, 2, 4, 7, 10]
mean_direct_0.5:
  source: Nguyen (2019), Table 5.6
  published: [0.35, 0.7, 1.77, 3.54, 5.31]
  abs: 0.01
  recomputed: [0.354, 0.708, 1.77, 3.54, 5.31]
upb_transformed_0.5:
  source: Nguyen (2019), Table 5.6
  published: [1, 2, 3, 4, 6]
  abs: 0
  recomputed: [1, 2, 3, 4, 6]
mean_transformed_0.5:
  source: Nguyen (2019), Table 5.6
  published: [0.18, 0.36, 0.91, 1.83, 2.74]
  abs: 0.01
  recomputed: [0.1832298, 0.3664596, 0.9161491, 1.832298, 2.748447]
upb_direct_corrected_0.5:
  source: Nguyen (2019), corrected
  recomputed: [1, 2, 4, 7, 9]
upb_direct_4.67:
  source: Nguyen (2019), Table 5.6
  published: [2, 2, 5, 8, 11]
  abs: 0
  recomputed: [2, 2, 5, 8, 11]
mean_direct_4.67:
  source: Nguyen (2019), Table 5.6
  published: [0.39, 0.78, 1.96, 3.92, 5.88]
  abs: 0.01
  recomputed: [0.3922507, 0.7845014, 1.961253, 3.922507, 5.88376]
upb_transformed_4.67:
  source: Nguyen (2019), Table 5.6
  published: [1, 2, 3, 5, 6]
  abs: 0
  recomputed: [1, 2, 3, 5, 6]
mean_transformed_4.67:
  source: Nguyen (2019), Table 5.6
  published: [0.2, 0.4, 1.01, 2.03, 3.04]
  abs: 0.01
  recomputed: [0.2031005, 0.406201, 1.015502, 2.031005, 3.046507]
upb_direct_corrected_4.67:
  source: Nguyen (2019), corrected
  recomputed: [2, 2, 4, 7, 10]
zeta:
  source: Nguyen (2019), Table 5.8
  published: [0.534375, 0.384375, 0.078125, 0.003125]
  abs: 1.0e-09
  recomputed: [0.534375, 0.384375, 0.078125, 0.003125]
upb_uncertain_count_1:
  source: Nguyen (2019), Table 5.9
  published: [3, 5, 10, 14, 18, 23]
  abs: 0
  recomputed: [3, 5, 10, 14, 18, 23]
upb_uncertain_count_0.5:
  source: Nguyen (2019), Table 5.9
  published: [2, 4, 8, 11, 15, 18]
  abs: 0
  recomputed: [2, 4, 8, 11, 15, 18]
upb_uncertain_count_4.67:
  source: Nguyen (2019), Table 5.9
  printed: [2, 3, 5, 7, 9, 10]
  recomputed: [2, 3, 5, 7, 8, 10]
gamma_fit_time:
  source: Nguyen (2019), section 5.4.2
  published: [1.32, 8.54]
  abs: 0.05
  recomputed: [1.327422, 8.584654]
upb_time_mixture_1:
  source: Nguyen (2019), Table 5.10
  published: [1, 2, 4, 6, 9]
  abs: 0
  recomputed: [1, 2, 4, 6, 9]
upb_time_gamma_1:
  source: Nguyen (2019), Table 5.10
  published: [1, 2, 4, 6, 9]
  abs: 0
  recomputed: [1, 2, 4, 6, 9]
upb_time_mixture_0.5:
  source: Nguyen (2019), Table 5.10
  published: [1, 2, 3, 5, 7]
  abs: 0
  recomputed: [1, 2, 3, 5, 7]
upb_time_gamma_0.5:
  source: Nguyen (2019), Table 5.10
  published: [1, 2, 3, 5, 7]
  abs: 0
  recomputed: [1, 2, 3, 5, 7]
upb_time_mixture_4.67:
  source: Nguyen (2019), Table 5.10
  printed: [2, 3, 5, 9, 14]
  recomputed: [2, 3, 5, 9, 12]
upb_time_gamma_4.67:
  source: Nguyen (2019), Table 5.10
  printed: [2, 3, 5, 9, 13]
  recomputed: [2, 3, 5, 9, 12]
gamma_fit_both:
  source: Nguyen (2019), section 5.4.3
  printed: [0.72, 3.3]
  recomputed: [0.6863128, 6.34071]
upb_both_mixture_1:
  source: Nguyen (2019), Table 5.11
  published: [1, 2, 3, 6, 8]
  abs: 0
  recomputed: [1, 2, 3, 6, 8]
upb_both_gamma_1:
  source: Nguyen (2019), Table 5.11
  published: [1, 2, 3, 6, 8]
  abs: 0
  recomputed: [1, 2, 3, 6, 8]
upb_both_mixture_0.5:
  source: Nguyen (2019), Table 5.11
  published: [1, 1, 3, 4, 6]
  abs: 0
  recomputed: [1, 1, 3, 4, 6]
upb_both_gamma_0.5:
  source: Nguyen (2019), Table 5.11
  printed: [1, 1, 2, 4, 6]
  recomputed: [1, 1, 3, 4, 6]
upb_both_mixture_4.67:
  source: Nguyen (2019), Table 5.11
  printed: [2, 3, 5, 9, 13]
  recomputed: [2, 2, 5, 8, 12]
upb_both_gamma_4.67:
  source: Nguyen (2019), Table 5.11
  printed: [2, 3, 5, 9, 12]
  recomputed: [2, 2, 5, 8, 12]
transformed_time_corrected:
  source: Nguyen (2019), corrected
  recomputed: [27.4, 86.23841, 0.3177239]
