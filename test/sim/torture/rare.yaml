# a board that is rebuilt during a drop does not rise under the total before

total: "45"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 1,
    }
  - {
      id: a1,
      min: "2",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 0,
    }
events:
  - { atMs: 2700, total: "21" }
  - { atMs: 2800, agent: a1, max: "2" }
  - { atMs: 12100, agent: a0, max: "0" }
  - { atMs: 13000, forMs: 8700, fault: wipe, agent: a0 }
  - { atMs: 13400, agent: a1, max: "10" }
version: 2
---
# a board that hears of a drop late does not rise under the total before

total: "55.64"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 2.73683529952541, workload: 40.40216900175437, occupied: 0 },
      min: "6",
      max: "35.76",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.620487273670733, b: -20.422451626509428, c: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
    }
events:
  - { atMs: 100, total: "31.97" }
  - { atMs: 100, agent: a0, max: "7.26" }
  - { atMs: 18100, forMs: 200, fault: wipe, agent: a0 }
version: 2
---
# the only board that remembers a total is not released before another has stored it

total: "11"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
      followMs: 0,
    }
  - {
      id: a1,
      standby: true,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      followMs: 300,
    }
events:
  - { atMs: 3600, total: "7" }
  - { atMs: 7100, forMs: 2100, fault: wipe, agent: a0 }
  - { atMs: 8700, agent: a1, action: release }
version: 2
---
# the only board that remembers a release is not released before another has stored it

total: "26"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a1,
      min: "0",
      minOn: "8",
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a2,
      standby: true,
      min: "0",
      minOn: "8",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
network: { links: [[a1, a0], [a2, a0]] }
events:
  - { atMs: 3600, agent: a1, action: release }
  - { atMs: 7600, forMs: 4400, fault: bit-flip, agent: a0 }
  - { atMs: 10900, forMs: 14800, fault: power-cut, agent: a1 }
  - { atMs: 13900, forMs: 700, fault: wipe, agent: a0 }
  - { atMs: 14100, agent: a2, action: release }
version: 2
---
# a forgotten release is recalled while its board runs again

version: 2
total: "30"
agents:
  - { id: a, cost: { type: quadratic, a: 1, b: -60, c: 0 }, min: "0", max: "32" }
  - { id: b, cost: { type: quadratic, a: 1, b: -60, c: 0 }, min: "0", max: "32" }
  - { id: c, cost: { type: quadratic, a: 1, b: -60, c: 0 }, min: "0", max: "32" }
events:
  - { atMs: 3000, agent: c, action: release }
  - { atMs: 12000, agent: b, action: release }
  - { atMs: 12500, fault: power-cut, agent: b, forMs: 20000 }
  - { atMs: 15000, fault: power-cut, agent: c, forMs: 45000 }
  - { atMs: 16000, fault: wipe, agent: a, forMs: 100 }
  - { atMs: 55000, fault: partition, group: [b], forMs: 30000 }
---
# the last member is wiped, beside a released board that is dead

total: "14"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
  - {
      id: a1,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a2,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
events:
  - { atMs: 5800, agent: a2, action: release }
  - { atMs: 14000, agent: a1, action: release }
  - { atMs: 16800, forMs: 14500, fault: wipe, agent: a0 }
  - { atMs: 16900, fault: power-cut, agent: a2 }
version: 2
---
# the last member is wiped, and a late command fences the other again

total: "25"
agents:
  - {
      id: a0,
      min: "2",
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 0.8919111371971666, b: -1.1494329292327166, c: 0 },
      priority: 2,
      followMs: 0,
    }
  - {
      id: a1,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 1.5453971917042508, b: -20.447704531252384, c: 0 },
      priority: 0,
      followMs: 0,
    }
seed: 1817704399
channel: { duplicate: 0.01, delayMs: [4, 54] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.01, damage: 0.02 }
  - { atMs: 4000, total: "6" }
  - { atMs: 5600, agent: a1, action: release }
  - { atMs: 7000, forMs: 213, fault: wipe, agent: a0 }
version: 2
---
# a released board comes back during the release of its neighbor

total: "15"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
  - {
      id: a1,
      min: "0",
      minOn: "8",
      restMs: 0,
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
  - { id: a2, min: "2", max: "16", step: "1", weight: 1, cost: { type: quadratic, a: 0.5, b: 0, c: 0 } }
  - {
      id: a3,
      min: "0",
      minOn: "6",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
network: { topology: grid }
channel: { duplicate: 0.2, delayMs: [5, 55] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, replay: 0.1 }
  - { atMs: 1200, agent: a2, action: release }
  - { atMs: 6700, agent: a0, action: release }
version: 2
---
# a released board comes back during the release of its only neighbor

total: "23.94"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.35186660902109, b: -20.504274123813957, c: 0 },
      min: "0",
      max: "16",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.7023314021760598, b: -6.2076864507980645, c: 0 },
      min: "6",
      max: "22",
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 1.3745857435278594, workload: 41.503136965911835, occupied: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
      standby: true,
    }
  - {
      id: a4,
      cost: { type: cpu, capacity: 2.853908116463572, workload: 44.16375963483006, occupied: 0 },
      min: "0",
      max: "0",
      standby: true,
    }
events:
  - { atMs: 1300, agent: a3, action: join }
  - { atMs: 5300, total: "33.11" }
  - { atMs: 6100, agent: a0, action: release }
  - { atMs: 11200, agent: a1, action: release }
version: 2
---
# releases and a join follow each other before a board has its first record

total: "64.6"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.8945007956121116, b: -2.214476685039699, c: 0 },
      min: "6",
      max: "14.86",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.7451841258443892, b: -34.83074598247185, c: 0 },
      min: "4.54",
      max: "36.54",
    }
  - { id: a2, cost: { type: quadratic, a: 0, b: -21.694535224232823, c: 0 }, min: "0", max: "32" }
seed: 841244217
network: { topology: line }
channel: { duplicate: 0.01, delayMs: [9, 9] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.1, late: 0.1 }
  - { atMs: 100, agent: a2, action: release }
  - { atMs: 100, agent: a2, action: join }
  - { atMs: 100, agent: a0, action: release }
  - { atMs: 100, agent: a2, action: release }
  - { atMs: 207, forMs: 1338, fault: partition, group: [a0] }
  - { atMs: 7900, forMs: 3600, fault: cut-off, agent: a2 }
  - { atMs: 11000, forMs: 600, fault: blackout }
version: 2
---
# a total comes back by way of two released boards

total: "33.94"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 2.4846808863803744, workload: 42.7006337675266, occupied: 0 },
      min: "6",
      max: "6",
      followMs: 300,
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.3663570336997508, b: -26.70130365062505, c: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
      followMs: 5000,
    }
  - {
      id: a2,
      cost: { type: cpu, capacity: 2.2308040359057486, workload: 15.5519288033247, occupied: 0 },
      min: "0.64",
      max: "32.64",
      followMs: 5000,
    }
network: { links: [[a1, a0], [a2, a0]] }
protocol: { map: { type: uniform, q: 0.5 }, momentum: 0.2553352515678853 }
events:
  - { atMs: 3700, fault: cut-off, agent: a1, forMs: 60000 }
  - { atMs: 6100, total: "28.74" }
  - { atMs: 6100, agent: a2, action: release }
  - { atMs: 6200, agent: a0, action: release }
  - { atMs: 23000, forMs: 700, fault: wipe, agent: a0 }
version: 2
---
# a release that nobody can vouch for is refused

total: "29.92"
agents:
  - { id: a0, cost: { type: quadratic, a: 0, b: 0.852658252697438, c: 0 }, min: "6.07", max: "6.07" }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.7021035854006186, b: -36.77464559208602, c: 0 },
      min: "0.22",
      max: "32.22",
    }
events:
  - { atMs: 14200, forMs: 9800, fault: power-cut, agent: a1, inWrite: 0.09 }
  - { atMs: 15000, agent: a0, action: release }
version: 2
---
# the shares of released boards are not counted

total: "59.35"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 1.6337914671748877, workload: 14.4297287450172, occupied: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.6147113615414128, b: -20.687726906035095, c: 0 },
      min: "0.4",
      max: "32.4",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.5483712363056839, b: -35.13663832331076, c: 0 },
      min: "2.98",
      max: "37.34",
      standby: true,
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.427992206066847, workload: 18.03497637156397, occupied: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
      standby: true,
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.6517682809149847, b: -33.32949623931199, c: 0 },
      min: "-0.68",
      max: "-0.68",
      standby: true,
    }
protocol: { map: { type: uniform, q: 0.125 } }
channel: { duplicate: 0, delayMs: [8, 58] }
events:
  - { atMs: 2200, forMs: 17200, fault: cut-off, agent: a2 }
  - { atMs: 3700, forMs: 1000, fault: wipe, agent: a4 }
  - { atMs: 5900, agent: a3, action: release }
  - { atMs: 7100, agent: a4, action: release }
version: 2
---
# a little is owed round a ring

total: "28.94"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.148189668683335, b: 0.35039821173995733, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.8112887535709887, b: 5.177111704833806, c: 0 },
      min: "1.74",
      max: "14.2",
    }
  - { id: a2, cost: { type: quadratic, a: 0, b: -25.844991402700543, c: 0 }, min: "0", max: "32" }
  - {
      id: a3,
      cost: { type: quadratic, a: 0.9373850882286205, b: -14.918512732256204, c: 0 },
      min: "0",
      max: "8.73",
    }
channel: { duplicate: 0.2, delayMs: [2, 2] }
events:
  - { atMs: 900, total: "-5.46" }
  - {
      atMs: 5700,
      agent: a1,
      cost: { type: cpu, capacity: 1.4747968697920442, workload: 43.51427542278543, occupied: 0 },
    }
  - { atMs: 11400, fault: power-cut, agent: a3, everyMs: 7382 }
  - { atMs: 12200, total: "17.74" }
  - { atMs: 12400, agent: a3, min: "5.92" }
  - { atMs: 31200, forMs: 8900, fault: power-cut, agent: a0 }
  - { atMs: 31400, forMs: 300, fault: power-cut, agent: a1 }
  - { atMs: 31600, forMs: 1500, fault: power-cut, agent: a3 }
version: 2
---
# a device stops for want of parts as the site comes to rest

total: "22"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "8",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 0,
    }
  - {
      id: a1,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 0,
    }
  - {
      id: a2,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 1,
    }
  - {
      id: a3,
      min: "2",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 2,
    }
seed: 1592492656
channel: { duplicate: 0.2, delayMs: [1, 6] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.5, late: 0.1, replay: 0.1, damage: 0.1 }
  - { atMs: 500, total: "17.29" }
  - { atMs: 600, forMs: 2000, fault: power-cut, agent: a0, afterActs: 8 }
  - { atMs: 2736, forMs: 2971, fault: wipe, agent: a0 }
  - { atMs: 4500, forMs: 1180, fault: cut-off, agent: a1 }
  - { atMs: 7476, forMs: 4043, fault: power-cut, agent: a3, afterActs: 12 }
  - { atMs: 8700, forMs: 400, fault: cut-link, agent: a0, peer: a3 }
  - { atMs: 8900, forMs: 1100, fault: partition, group: [a2] }
  - { atMs: 10300, forMs: 3600, fault: partition, group: [a0, a2] }
  - { atMs: 12500, forMs: 3600, fault: partition, group: [a1], oneWay: true }
  - { atMs: 17832, forMs: 18421, fault: partition, group: [a0], oneWay: true }
version: 2
meter: { topic: meter, fallback: "17.69" }
---
# a site has less than the sum of its mins

total: "-7.13"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 1.9686525659635663, workload: 1.0414434829726815, occupied: 0 },
      min: "6",
      max: "38",
      followMs: 300,
    }
  - {
      id: a2,
      cost: { type: cpu, capacity: 1.6529155583120883, workload: 38.07686346117407, occupied: 0 },
      min: "-3.76",
      max: "28.24",
      followMs: 5000,
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 0.3498772026505321, b: 8.268231737893075, c: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
      followMs: 300,
    }
  - {
      id: a4,
      cost: { type: cpu, capacity: 2.8941889964044094, workload: 32.50240007182583, occupied: 0 },
      min: "-9.37",
      max: "22.63",
      followMs: 300,
    }
events: []
version: 2
---
# the total is the sum of the mins

total: "105.15"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.6157022757688537, b: -38.90226587885991, c: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
      followMs: 0,
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0.8633336967555805, b: -32.325978877488524, c: 0 },
      min: "6",
      max: "44.07",
      followMs: 5000,
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.142760979477316, workload: 31.906142400112003, occupied: 0 },
      min: "6",
      max: "38",
      followMs: 300,
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 0, b: -18.388937027193606, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
protocol: { map: { type: uniform, q: 1 } }
events:
  - { atMs: 200, total: "12" }
  - { atMs: 8200, forMs: 700, fault: wipe, agent: a2 }
  - { atMs: 8800, agent: a2, min: "0", direct: true }
version: 2
---
# a late repeat does not make a link look slow

total: "27.61"
agents:
  - { id: a0, cost: { type: quadratic, a: 0, b: -26.26974093494937, c: 0 }, min: "0", max: "16" }
  - {
      id: a1,
      cost: { type: cpu, capacity: 2.499006263446063, workload: 3.4040751750580966, occupied: 0 },
      min: "9.01",
      max: "25.01",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0.6419653090881183, b: -31.641311056446284, c: 0 },
      min: "6",
      max: "6",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 1.3910158690996468, b: -28.564970321021974, c: 0 },
      min: "0",
      max: "0.32",
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.0155149639351293, b: -1.53809450333938, c: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
      standby: true,
    }
seed: 110289717
network: { links: [[a1, a0], [a2, a0], [a2, a1], [a3, a0], [a3, a2], [a4, a0], [a4, a3]] }
protocol: { map: { type: uniform, q: 1 }, momentum: 0.2861011502100155 }
channel: { loss: 0.1, duplicate: 0.2, delayMs: [4, 4] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, late: 0.02, replay: 0.1, damage: 0.02 }
  - { atMs: 100, agent: a2, action: release }
  - { atMs: 500, agent: a2, max: "6.26", direct: true }
  - { atMs: 2200, fault: power-cut, agent: a4 }
  - { atMs: 2348, agent: a3, action: leave }
  - { atMs: 10100, forMs: 1800, fault: wipe, agent: a4 }
  - { atMs: 14000, forMs: 7700, fault: bit-flip, agent: a2 }
version: 2
---
# a keeper that is left alone loses a slot

total: "29.26"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.3553805611096323, b: -37.42231443524361, c: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 2.1034929556772113, workload: 26.132205012254417, occupied: 0 },
      min: "-6.19",
      max: "9.81",
    }
events:
  - { atMs: 100, agent: a1, action: release }
  - { atMs: 2000, forMs: 1800, fault: bit-flip, agent: a0 }
---
# a release beside boards without a record is refused

total: "64.37"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.6136512815952301, b: -35.069447183050215, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.648856698628515, b: -26.257632146589458, c: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.2104196550091728, b: 8.527458065655082, c: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 0.4548667928669602, b: 9.546746362466365, c: 0 },
      min: "-0.23",
      max: "31.77",
    }
seed: 49000786
channel: { duplicate: 0.01, delayMs: [7, 7] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.5, late: 0.1, damage: 0.1 }
  - { atMs: 2100, agent: a1, action: release }
  - { atMs: 3843, forMs: 500, fault: blackout, spreadMs: 2000 }
  - { atMs: 8400, forMs: 7700, fault: cut-link, agent: a1, peer: a0 }
  - { atMs: 10000, forMs: 2100, fault: cut-off, agent: a0 }
  - { atMs: 10300, forMs: 12000, fault: partition, group: [a1, a2, a3] }
  - { atMs: 18400, forMs: 16200, fault: power-cut, agent: a2, inWrite: 0.25 }
keeper: a3
---
# a min is granted after the max has fallen below it

total: "32.44"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.3303582174237818, b: -31.277869720943272, c: 0 },
      min: "-5.79",
      max: "10.21",
    }
  - { id: a1, cost: { type: quadratic, a: 0, b: -5.214086638297886, c: 0 }, min: "0", max: "16" }
  - {
      id: a2,
      cost: { type: cpu, capacity: 1.8324742279946804, workload: 7.736133225262165, occupied: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 1.1930225485935806, b: -11.479859377723187, c: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.8199439807562157, b: -5.698816382791847, c: 0 },
      min: "6",
      max: "6",
    }
seed: 1937516173
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.4738159388070926, late: 0.02, replay: 0.02, damage: 0.1 }
  - { atMs: 4400, agent: a2, max: "1.53" }
  - { atMs: 5300, forMs: 2422, fault: power-cut, agent: a4 }
  - { atMs: 6000, total: "6.69" }
  - { atMs: 7500, agent: a2, min: "4", direct: true }
keeper: a4
---
# a command for an earlier total is repeated late

total: "5.67"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.8459529389627278, b: -13.92891445197165, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.35894170333631337, b: -11.93411304615438, c: 0 },
      min: "-8.26",
      max: "-8.26",
      standby: true,
      followMs: 300,
    }
channel: { duplicate: 0.2, delayMs: [7, 12] }
events:
  - { atMs: 4100, forMs: 400, fault: power-cut, agent: a1 }
  - { atMs: 12500, fault: power-cut, agent: a1, everyMs: 12129, forMs: 60000 }
  - { atMs: 12600, total: "19.18" }
  - { atMs: 12800, total: "21.86" }
  - { atMs: 13000, forMs: 900, fault: power-cut, agent: a1, afterActs: 1 }
  - { atMs: 13700, forMs: 13100, fault: power-cut, agent: a0 }
version: 2
---
# a join is asked of a board without a record, which alone is heard

total: "-5.05"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.4348320181714371, b: -19.933844867628068, c: 0 },
      min: "-9.65",
      max: "-9.65",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.385130180302076, b: -20.932279641274363, c: 0 },
      min: "0",
      max: "16",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.4858272415585816, b: -37.257287765387446, c: 0 },
      min: "6",
      max: "6",
      standby: true,
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 1.7537055523134768, b: -12.029830305837095, c: 0 },
      min: "-5.63",
      max: "26.37",
      standby: true,
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 0.8976286322111264, b: 7.235582605935633, c: 0 },
      min: "0",
      max: "0",
      standby: true,
    }
seed: 372097137
channel: { duplicate: 0.01, delayMs: [1, 6] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.16082310595083982, late: 0.1, replay: 0.02, damage: 0.1 }
  - { atMs: 478, agent: a1, action: release }
  - { atMs: 4300, forMs: 3500, fault: cut-off, agent: a3 }
  - { atMs: 4400, agent: a1, action: join }
  - { atMs: 7700, forMs: 19700, fault: cut-off, agent: a3 }
  - { atMs: 13100, forMs: 18900, fault: blackout, spreadMs: 2000 }
version: 2
---
# new terms put the keeper in debt while boards without a record are counting

total: "79.71"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.4072641624137759, b: -39.660833016969264, c: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 2.9508038950152695, workload: 20.642921363469213, occupied: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.1231945730978623, b: -11.960971935186535, c: 0 },
      min: "5.44",
      max: "8.45",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 0.41263684374280274, b: -5.426420781295747, c: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
    }
  - { id: a4, cost: { type: quadratic, a: 0, b: -0.6903790961951017, c: 0 }, min: "-8.79", max: "29.51" }
network: { links: [[a1, a0], [a2, a1], [a3, a2], [a4, a0]] }
events:
  - { atMs: 6100, total: "11.25" }
  - { atMs: 16400, fault: wipe, agent: a0, forMs: 1700 }
  - { atMs: 16400, fault: wipe, agent: a1, forMs: 700 }
  - { atMs: 16400, fault: wipe, agent: a2, forMs: 3100 }
  - { atMs: 16400, fault: wipe, agent: a4, forMs: 2600 }
keeper: a4
---
# the keeper sheds with its max below its min

total: "47.4"
agents:
  - { id: a0, cost: { type: quadratic, a: 0, b: -10.135717641096562, c: 0 }, min: "0", max: "8.41" }
  - { id: a2, cost: { type: quadratic, a: 0, b: 4.962794752791524, c: 0 }, min: "0", max: "32" }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.1788847697898746, workload: 26.692314818501472, occupied: 0 },
      min: "-5.75",
      max: "26.25",
    }
protocol: { map: { type: adaptive, q: 1 } }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.1 }
  - { atMs: 100, agent: a3, min: "20.94", direct: true }
  - { atMs: 400, agent: a3, max: "-3.78", direct: true }
  - { atMs: 2800, total: "44.83" }
  - { atMs: 10400, forMs: 12300, fault: wipe, agent: a0 }
keeper: a3
---
# the only board that has stored a release is wiped

total: "-3.76"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.5447464376688004, b: -15.002765329554677, c: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 1.1092082541435957, workload: 19.044186465907842, occupied: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
      standby: true,
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.0770340353250503, b: -39.74397661862895, c: 0 },
      min: "0",
      max: "32",
      standby: true,
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.3307905667461455, workload: 31.002092082053423, occupied: 0 },
      min: "-4.49",
      max: "11.51",
      standby: true,
    }
events:
  - { atMs: 8700, agent: a0, action: release }
  - { atMs: 8963, agent: a2, action: release }
  - { atMs: 9000, forMs: 3700, fault: power-cut, agent: a3, inWrite: 0.38 }
  - { atMs: 9800, forMs: 700, fault: wipe, agent: a1 }
version: 2
---
# a board that was released unawares is no witness of another release

total: "46.51"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.4353608480654656, b: -33.94541325746104, c: 0 },
      min: "0",
      max: "32",
    }
  - { id: a1, cost: { type: quadratic, a: 0, b: -16.574491581413895, c: 0 }, min: "6.72", max: "22.72" }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.4607360950438306, b: -14.896717711817473, c: 0 },
      min: "6",
      max: "45.15",
      standby: true,
    }
channel: { duplicate: 0, delayMs: [8, 58] }
events:
  - { atMs: 3500, agent: a0, action: release }
  - { atMs: 3600, forMs: 500, fault: wipe, agent: a2 }
  - { atMs: 3900, forMs: 11300, fault: power-cut, agent: a1 }
  - { atMs: 13100, agent: a1, action: release }
version: 2
---
# a released board hears of the release of a neighbor before its own

total: "56.94"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 2.1631163987331092, workload: 48.56008387869224, occupied: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.0933961235918104, b: -34.45992431137711, c: 0 },
      min: "0",
      max: "16",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0.7225899187615141, b: -32.84995283233002, c: 0 },
      min: "6.54",
      max: "38.54",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 0.8313446545042098, b: 8.81920184707269, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.895955305872485, b: -4.656841696705669, c: 0 },
      min: "6",
      max: "22",
    }
seed: 1384920074
events:
  - { atMs: 0, fault: storm, forMs: 20000, late: 0.1 }
  - { atMs: 200, agent: a4, action: release }
  - { atMs: 2500, forMs: 6100, fault: power-cut, agent: a4 }
  - { atMs: 2600, agent: a0, action: release }
  - { atMs: 8300, agent: a4, action: join }
version: 2
---
# a board that has booted hears neighbors that cannot hear it

total: "108.44"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 2.34895423008129, workload: 46.82404175400734, occupied: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 2.7430648328736424, workload: 0.5525434855371714, occupied: 0 },
      min: "4.17",
      max: "36.17",
    }
  - { id: a2, cost: { type: quadratic, a: 0, b: -11.881711203604937, c: 0 }, min: "0", max: "32" }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.7162439697422087, workload: 16.70659224037081, occupied: 0 },
      min: "0",
      max: "32",
    }
  - { id: a4, cost: { type: quadratic, a: 0, b: -12.257847466971725, c: 0 }, min: "0", max: "32" }
channel: { duplicate: 0.01, delayMs: [9, 9] }
events:
  - { atMs: 1051, forMs: 400, fault: cut-off, agent: a1 }
  - { atMs: 1100, fault: partition, group: [a0], oneWay: true }
  - { atMs: 3000, forMs: 6200, fault: power-cut, agent: a0 }
version: 2
---
# a board that was released later has missed the return of another

total: "24.97"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.2088482275605201, b: -5.249848261009902, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 1.9219739842228591, workload: 49.0319462493062, occupied: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0.8113069526152685, b: -34.67104801442474, c: 0 },
      min: "6",
      max: "38",
    }
network: { topology: grid }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.5 }
  - { atMs: 200, agent: a1, action: release }
  - { atMs: 9400, forMs: 2500, fault: blackout }
  - { atMs: 9700, agent: a2, action: release }
  - { atMs: 9800, total: "11.47" }
  - { atMs: 10800, agent: a1, action: join }
  - { atMs: 20600, forMs: 700, fault: wipe, agent: a0 }
version: 2
---
# a released board alone is heard while its return is half done

total: "24"
agents:
  - {
      id: a1,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 1,
      followMs: 300,
    }
  - {
      id: a2,
      standby: true,
      min: "2",
      max: "32",
      step: "1",
      weight: 2,
      cost: { type: quadratic, a: 0.25, b: 0, c: 0 },
      priority: 1,
      followMs: 0,
    }
events:
  - { atMs: 4000, agent: a2, action: join }
  - { atMs: 4700, agent: a2, action: release }
  - { atMs: 5750, agent: a2, action: join }
  - { atMs: 5800, forMs: 3700, fault: blackout, spreadMs: 2000 }
version: 2
---
# a board returns while the only other that recalls a later release is wiped

total: "13"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a1,
      min: "0",
      minOn: "6",
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
  - {
      id: a2,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
events:
  - { atMs: 30500, forMs: 14000, fault: cut-off, agent: a1 }
  - { atMs: 35000, agent: a2, action: release }
  - { atMs: 35200, forMs: 400, fault: wipe, agent: a0 }
  - { atMs: 44800, forMs: 6100, fault: wipe, agent: a0 }
  - { atMs: 50000, agent: a1, action: release }
  - { atMs: 54300, forMs: 4500, fault: power-cut, agent: a0 }
  - { atMs: 54500, agent: a2, action: join }
  - { atMs: 54800, forMs: 46000, fault: partition, group: [a0] }
version: 2
withoutCosts: true
---
# a board that has just returned is wiped, and then the others after a second release

total: "34"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "6",
      max: "16",
      step: "1",
      weight: 2,
      cost: { type: quadratic, a: 0.25, b: 0, c: 0 },
      priority: 0,
    }
  - {
      id: a1,
      min: "2",
      max: "32",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
      priority: 2,
    }
  - {
      id: a2,
      min: "0",
      minOn: "6",
      max: "32",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
      priority: 2,
    }
  - {
      id: a3,
      min: "0",
      max: "32",
      step: "1",
      weight: 2,
      cost: { type: quadratic, a: 0.25, b: 0, c: 0 },
      priority: 0,
    }
network: { topology: star }
events:
  - { atMs: 14900, agent: a1, action: release }
  - { atMs: 24200, agent: a1, action: join }
  - { atMs: 24400, forMs: 11400, fault: wipe, agent: a1 }
  - { atMs: 28600, agent: a2, action: release }
  - { atMs: 30500, forMs: 15500, fault: wipe, agent: a3 }
  - { atMs: 37400, forMs: 1800, fault: wipe, agent: a0 }
version: 2
withoutCosts: true
---
# a board returns from the earlier of two releases, and it and the last member are wiped

total: "16"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "8",
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 2,
    }
  - {
      id: a1,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 0,
    }
  - {
      id: a2,
      min: "0",
      minOn: "6",
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
      priority: 0,
    }
events:
  - { atMs: 11100, agent: a0, action: release }
  - { atMs: 40200, agent: a2, action: release }
  - { atMs: 71300, agent: a0, action: join }
  - { atMs: 71500, forMs: 700, fault: wipe, agent: a0 }
  - { atMs: 71500, forMs: 800, fault: wipe, agent: a1 }
version: 2
withoutCosts: true
---
# the last two boards are wiped after two releases

total: "36"
agents:
  - { id: a0, min: "2", max: "32", step: "1", weight: 1, cost: { type: quadratic, a: 0.5, b: 0, c: 0 } }
  - {
      id: a1,
      min: "0",
      minOn: "8",
      restMs: 0,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a2,
      min: "0",
      minOn: "8",
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
    }
  - {
      id: a3,
      min: "0",
      minOn: "6",
      max: "16",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
    }
network: { topology: line }
events:
  - { atMs: 9900, agent: a0, action: release }
  - { atMs: 12100, forMs: 1900, fault: wipe, agent: a3 }
  - { atMs: 13700, agent: a1, action: release }
  - { atMs: 13900, forMs: 7400, fault: wipe, agent: a3 }
  - { atMs: 16900, forMs: 300, fault: wipe, agent: a2 }
version: 2
withoutCosts: true
---
# a lower total is set while only boards that missed their release are heard

total: "43"
agents:
  - {
      id: a0,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "32",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 2,
    }
  - {
      id: a1,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "16",
      step: "1",
      weight: 1,
      cost: { type: quadratic, a: 0.5, b: 0, c: 0 },
      priority: 0,
    }
  - {
      id: a2,
      min: "0",
      minOn: "6",
      restMs: 0,
      max: "32",
      step: "1",
      weight: 0.5,
      cost: { type: quadratic, a: 1, b: 0, c: 0 },
      priority: 0,
    }
network: { links: [[a1, a0], [a2, a0]] }
events:
  - { atMs: 8500, agent: a1, action: release }
  - { atMs: 8700, agent: a0, action: release }
  - { atMs: 11200, forMs: 36900, fault: power-cut, agent: a2 }
  - { atMs: 14900, total: "6" }
version: 2
withoutCosts: true
---
# a return is accepted by one side of a lasting partition

total: "41"
agents:
  - {
      id: a1,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "32",
      step: "1",
      cost: { type: quadratic, a: 0, b: -36.23593823052943, c: 0 },
      priority: 1,
    }
  - {
      id: a2,
      min: "2",
      max: "32",
      step: "1",
      cost: { type: quadratic, a: 1.8744921524310485, b: -1.0240809503011405, c: 0 },
      priority: 2,
    }
  - {
      id: a3,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 1.8285813368624075, b: -7.251217004377395, c: 0 },
      priority: 0,
    }
events:
  - { atMs: 12600, fault: partition, group: [a2] }
  - { atMs: 12900, agent: a1, action: release }
  - { atMs: 13400, forMs: 4100, fault: power-cut, agent: a3, afterActs: 4 }
  - { atMs: 13600, agent: a1, action: join }
version: 2
---
# a share is pushed against its limit by less than the dead band

total: "3.93"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.7455622336594387, b: -0.033413360361009836, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.8233807722805067, b: -6.0839344607666135, c: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
    }
protocol: { law: node, map: { type: uniform, q: 0.125 } }
events:
  - { atMs: 17600, forMs: 300, fault: wipe, agent: a1 }
---
# a share rests above a min that is higher than its lowest

total: "12"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.8758304889081046, b: 1.1993279354646802, c: 0 },
      min: "6",
      max: "6",
      followMs: 300,
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.515702808322385, b: -32.71189025603235, c: 0 },
      min: "6",
      max: "6",
      followMs: 0,
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.6953871014295145, b: -31.380426462274045, c: 0 },
      min: "0",
      max: "0",
      followMs: 300,
    }
events:
  - { atMs: 4800, forMs: 3900, fault: power-cut, agent: a1 }
  - { atMs: 4900, agent: a0, min: "0" }
  - { atMs: 5200, agent: a1, min: "0", direct: true }
  - { atMs: 10500, forMs: 800, fault: blackout }
version: 2
---
# the last total fills every max

total: "25.33"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.3078019465552644, b: -30.835500927641988, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.6486767013324424, b: -5.282306901644915, c: 0 },
      min: "0.53",
      max: "32.53",
    }
events:
  - { atMs: 2500, total: "64.53" }
  - { atMs: 10200, agent: a1, cost: { type: quadratic, a: 0, b: -22.41164602804929, c: 0 } }
version: 2
---
# a group is left with a hair of room

total: "51.49"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.9716416671173647, b: 9.624480621423572, c: 0 },
      min: "0",
      max: "35.16",
      followMs: 0,
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.008036130829714, b: 1.202626982703805, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.7507487615570425, b: -1.250086990185082, c: 0 },
      min: "0",
      max: "32",
      followMs: 0,
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 2.8979803710244596, workload: 14.178388705477118, occupied: 0 },
      min: "0",
      max: "32",
      followMs: 300,
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.104118500649929, b: -1.4843312767334282, c: 0 },
      min: "-5.33",
      max: "-5.33",
      followMs: 5000,
    }
  - {
      id: a5,
      cost: { type: quadratic, a: 1.7365231339819729, b: -5.272613044362515, c: 0 },
      min: "0",
      max: "36.66",
      followMs: 5000,
    }
  - {
      id: a6,
      cost: { type: quadratic, a: 0, b: -20.76785544399172, c: 0 },
      min: "6",
      max: "20.78",
      followMs: 5000,
    }
  - {
      id: a8,
      cost: { type: cpu, capacity: 1.8223755145445466, workload: 5.859728867653757, occupied: 0 },
      min: "6",
      max: "38",
      followMs: 0,
    }
network: { topology: star }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.01 }
  - { atMs: 1500, total: "40.78" }
  - { atMs: 2100, forMs: 3800, fault: wipe, agent: a0 }
version: 2
meter: { topic: meter, timeoutMs: 30000, reactMs: 8000 }
---
# momentum throws a hub's share between its limits

total: "215.94"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 1.7330721409525722, b: 1.323124070186168, c: 0 },
      min: "-1.8",
      max: "14.2",
      followMs: 300,
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0, b: -26.207276151981205, c: 0 },
      min: "6",
      max: "38",
      followMs: 300,
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0, b: -23.129686501342803, c: 0 },
      min: "4.91",
      max: "18.05",
      followMs: 0,
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 0, b: -17.314975229091942, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 1.7132529586087912, b: -16.881673908792436, c: 0 },
      min: "0",
      max: "32",
      followMs: 300,
    }
  - {
      id: a5,
      cost: { type: cpu, capacity: 2.1366935269907117, workload: 12.41816618712619, occupied: 0 },
      min: "0.32",
      max: "0.32",
      followMs: 300,
    }
  - {
      id: a6,
      cost: { type: cpu, capacity: 2.208440692164004, workload: 27.05878943670541, occupied: 0 },
      min: "6",
      max: "21.57",
      followMs: 5000,
    }
  - {
      id: a7,
      cost: { type: quadratic, a: 0.3322205618489534, b: 2.4837900209240615, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
  - {
      id: a8,
      cost: { type: cpu, capacity: 1.1540951440110803, workload: 5.265616986434907, occupied: 0 },
      min: "0",
      max: "32",
      followMs: 0,
    }
  - {
      id: a9,
      cost: { type: quadratic, a: 1.4352984035620466, b: -11.243638824671507, c: 0 },
      min: "0",
      max: "32",
      followMs: 5000,
    }
  - {
      id: a10,
      cost: { type: quadratic, a: 1.7768644573865457, b: -18.539636195637286, c: 0 },
      min: "6",
      max: "6",
      followMs: 0,
    }
network: { topology: star }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.01 }
  - { atMs: 5200, total: "82.32" }
version: 2
---
# boards without a record start under heavy loss

total: "210.94"
agents:
  - { id: a0, cost: { type: quadratic, a: 0, b: -19.152109823189676, c: 0 }, min: "0", max: "13.56" }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.0806402425048873, b: 5.138663426041603, c: 0 },
      min: "8.47",
      max: "40.47",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.1066553810844197, b: 4.831917167175561, c: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a3,
      cost: { type: cpu, capacity: 1.6203887634910643, workload: 35.11063719633967, occupied: 0 },
      min: "6",
      max: "26.65",
    }
  - {
      id: a4,
      cost: { type: cpu, capacity: 2.4896703748963773, workload: 2.7666782028973103, occupied: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
    }
  - {
      id: a5,
      cost: { type: cpu, capacity: 2.608889368828386, workload: 16.74345739884302, occupied: 0 },
      min: "6",
      max: "20.12",
    }
  - { id: a6, cost: { type: quadratic, a: 0, b: 9.333752901293337, c: 0 }, min: "6", max: "38" }
  - {
      id: a7,
      cost: { type: cpu, capacity: 1.222837592009455, workload: 25.545471045188606, occupied: 0 },
      min: "-0.72",
      max: "31.28",
    }
  - { id: a8, cost: { type: quadratic, a: 0, b: -2.585736985784024, c: 0 }, min: "2.04", max: "18.04" }
  - {
      id: a9,
      cost: { type: cpu, capacity: 1.035554964095354, workload: 14.38974947668612, occupied: 0 },
      min: "8.01",
      max: "24.01",
    }
  - {
      id: a10,
      cost: { type: cpu, capacity: 2.9403477972373366, workload: 20.2387357596308, occupied: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a11,
      cost: { type: quadratic, a: 1.5057556506246328, b: -34.225398369599134, c: 0 },
      min: "6",
      max: "7.73",
    }
seed: 3930192119
network:
  {
    links:
      [
        [a1, a0],
        [a2, a0],
        [a2, a1],
        [a3, a0],
        [a3, a2],
        [a4, a0],
        [a4, a3],
        [a5, a0],
        [a5, a4],
        [a6, a0],
        [a6, a5],
        [a7, a0],
        [a7, a6],
        [a8, a0],
        [a8, a7],
        [a9, a0],
        [a9, a8],
        [a10, a0],
        [a10, a9],
        [a11, a0],
        [a11, a10],
      ],
  }
protocol: { map: { type: uniform, q: 1 } }
channel: { loss: 0.5, duplicate: 0.01, delayMs: [8, 8] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, late: 0.1, replay: 0.1, damage: 0.02 }
  - { atMs: 0, forMs: 14800, fault: cut-off, agent: a11 }
  - { atMs: 500, total: "210.94" }
  - { atMs: 1500, total: "196.65" }
  - { atMs: 3580, forMs: 640, fault: wipe, agent: a3, inWrite: 0.98 }
version: 2
meter: { topic: meter, timeoutMs: 30000 }
---
# half of all frames are lost for good

total: "19.52"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 2.3783190734684467, workload: 33.220695867203176, occupied: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 0.4340912129264325, b: -27.25201548077166, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a2,
      cost: { type: cpu, capacity: 2.7827640054747462, workload: 10.930203227326274, occupied: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 1.642571853287518, b: -34.95375241385773, c: 0 },
      min: "-4.48",
      max: "11.52",
    }
  - {
      id: a4,
      cost: { type: quadratic, a: 0.7336695091100409, b: 4.574507477227598, c: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a5,
      cost: { type: cpu, capacity: 2.5602712873369455, workload: 23.588517983444035, occupied: 0 },
      min: "0",
      max: "0",
    }
  - {
      id: a6,
      cost: { type: quadratic, a: 0.758443053625524, b: -25.48145571257919, c: 0 },
      min: "6",
      max: "6",
    }
  - {
      id: a7,
      cost: { type: quadratic, a: 0.7186469194246456, b: -22.37026808783412, c: 0 },
      min: "6",
      max: "6",
    }
  - {
      id: a8,
      cost: { type: quadratic, a: 1.7596158058382572, b: 4.168643793091178, c: 0 },
      min: "0",
      max: "16",
    }
  - {
      id: a9,
      cost: { type: quadratic, a: 1.6131209956714883, b: -4.131089905276895, c: 0 },
      min: "0",
      max: "32",
      minOn: "6",
      step: "1",
    }
channel: { loss: 0.5, duplicate: 0, delayMs: [1, 1] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, replay: 0.1 }
  - { atMs: 1500, total: "19.52" }
  - { atMs: 4389, forMs: 3700, fault: wipe, agent: a6 }
  - { atMs: 8200, forMs: 18800, fault: power-cut, agent: a9 }
version: 2
meter: { topic: meter, timeoutMs: 20000, fallback: "19.52" }
---
# a payment is stored late on flash that has been busy

total: "105.12"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.8010825412115081, b: 7.477787884417921, c: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a1,
      cost: { type: quadratic, a: 1.7269007907714695, b: -39.96951774228364, c: 0 },
      min: "9.42",
      max: "25.42",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 1.9920683554839342, b: -5.1387982768937945, c: 0 },
      min: "0",
      max: "32",
    }
  - {
      id: a3,
      cost: { type: quadratic, a: 1.6692840992938727, b: 2.2369542298838496, c: 0 },
      min: "0",
      max: "16",
      minOn: "6",
      step: "1",
    }
seed: 3468191472
channel: { duplicate: 0.01, delayMs: [2, 7] }
events:
  - { atMs: 15500, total: "25.66" }
  - { atMs: 16100, fault: meter-silent, forMs: 38800 }
  - { atMs: 17000, forMs: 6300, fault: power-cut, agent: a2 }
  - { atMs: 19500, total: "15.42" }
  - { atMs: 19700, forMs: 400, fault: power-cut, agent: a1 }
version: 2
meter: { topic: meter, timeoutMs: 30000, reactMs: 400, fallback: "105.03" }
---
# the parts of a split site take their turns at different times
total: "132"
agents:
  - { id: a3, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1 }
  - { id: a4, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1 }
  - { id: a5, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1 }
  - { id: a6, min: "0", minOn: "6", restMs: 5000, max: "32", step: "1", weight: 1 }
  - { id: a7, min: "0", minOn: "6", restMs: 5000, max: "32", step: "1", weight: 1 }
  - { id: a8, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1 }
  - { id: a9, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1 }
  - { id: a10, min: "0", minOn: "6", restMs: 5000, max: "32", step: "1", weight: 1 }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.17026609426829964, replay: 0.02 }
  - { atMs: 11800, fault: partition, group: [a5, a9, a10] }
  - { atMs: 30400, total: "33" }
version: 2
rotateMs: 120000
---
# a board that missed a lower total is paid before it has heard all the news
version: 2
total: 50
agents:
  - { id: c0, max: 16, minOn: 6, step: 1 }
  - { id: c1, max: 16, minOn: 6, step: 1 }
  - { id: c2, max: 16, minOn: 6, step: 1 }
  - { id: c3, max: 16, minOn: 6, step: 1 }
  - { id: c4, max: 16, minOn: 6, step: 1 }
  - { id: c5, max: 16, minOn: 6, step: 1 }
events:
  - { atMs: 5000, agent: c0, max: 0, direct: true }
  - { atMs: 20000, fault: cut-off, agent: c0, forMs: 3500 }
  - { atMs: 20050, agent: c2, max: 0, direct: true }
  - { atMs: 20050, agent: c3, max: 0, direct: true }
  - { atMs: 20050, agent: c4, max: 0, direct: true }
  - { atMs: 20050, agent: c5, max: 0, direct: true }
  - { atMs: 20100, agent: c0, max: 16, direct: true }
  - { atMs: 20500, total: 12 }
---
# the only board that remembers a raise is silent, after its witness was wiped
version: 2
total: 30
agents:
  - { id: a, max: 32 }
  - { id: b, max: 32 }
  - { id: c, max: 32 }
network: { topology: line }
events:
  - { atMs: 10000, fault: power-cut, agent: b, forMs: 20000 }
  - { atMs: 11000, total: 90 }
  - { atMs: 25000, fault: cut-off, agent: a, forMs: 60000 }
  - { atMs: 26000, fault: wipe, agent: c, forMs: 1000 }
  - { atMs: 50000, total: 30 }
---
# a raise looks like a lowering to the only board that is heard
version: 2
total: 90
agents:
  - { id: a, max: 32 }
  - { id: b, max: 32 }
  - { id: c, max: 32 }
network: { topology: line }
events:
  - { atMs: 3000, total: 30 }
  - { atMs: 7000, total: 24 }
  - { atMs: 10000, fault: power-cut, agent: b, forMs: 20000 }
  - { atMs: 10000, fault: cut-off, agent: a, forMs: 5000 }
  - { atMs: 10000, fault: wipe, agent: c, forMs: 500 }
  - { atMs: 13000, total: 80 }
  - { atMs: 25000, fault: cut-off, agent: a, forMs: 60000 }
  - { atMs: 26000, fault: power-cut, agent: c, forMs: 1000 }
  - { atMs: 50000, total: 30 }
---
# a late command brings a hand-over from before a neighbor was wiped
version: 2
seed: 27
total: 30
epsilon: 1
membership: releasable
agents:
  - { id: x, min: 0, max: 30, cost: { type: quadratic, a: 1, b: 0 } }
  - { id: n, min: 0, max: 30, cost: { type: quadratic, a: 1, b: -8 } }
  - { id: w, min: 0, max: 30, cost: { type: quadratic, a: 1, b: -10 } }
network: { topology: ring }
channel: { duplicate: 0.4 }
events:
  - { atMs: 20000, agent: x, action: release }
  - { atMs: 20051, fault: power-cut, agent: n, forMs: 10 }
  - { atMs: 20051, fault: wipe, agent: w, forMs: 10 }
  - { atMs: 60000, agent: x, action: join }
---
# boards that were released unawares do not vouch for a silent one's total
version: 2
total: 90
membership: releasable
agents:
  - { id: a, max: 200, step: 1 }
  - { id: y, max: 200, step: 1 }
  - { id: z, max: 200, step: 1 }
network: { topology: star }
events:
  - { atMs: 9000, fault: power-cut, agent: y, forMs: 51000 }
  - { atMs: 10051, fault: power-cut, agent: z, forMs: 50000 }
  - { atMs: 10000, agent: y, action: release }
  - { atMs: 20000, agent: z, action: release }
  - { atMs: 30000, total: 150 }
  - { atMs: 55000, fault: cut-off, agent: a, forMs: 40000 }
  - { atMs: 70000, total: 100 }
---
# a join is asked while only boards that were released unawares are heard
total: "6.74"
agents:
  - {
      id: a0,
      cost: { type: cpu, capacity: 1.4193861638195813, workload: 12.544464005623013, occupied: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a1,
      cost: { type: cpu, capacity: 2.803113587666303, workload: 13.822993414942175, occupied: 0 },
      min: "6",
      max: "38",
    }
  - {
      id: a2,
      cost: { type: quadratic, a: 0.6243725990643725, b: -32.764309991616756, c: 0 },
      min: "-7.38",
      max: "24.62",
    }
network: { topology: star }
events:
  - { atMs: 6200, forMs: 2800, fault: blackout }
  - { atMs: 6700, agent: a1, action: release }
  - { atMs: 7100, agent: a0, action: release }
  - { atMs: 14300, fault: power-cut, agent: a2, forMs: 60000 }
  - { atMs: 32700, agent: a1, action: join }
version: 2
---
# a return goes on while only a board that was released is heard
total: "24"
agents:
  - { id: a0, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 2, followMs: 300 }
  - { id: a1, min: "2", max: "32", step: "1", weight: 1, followMs: 300 }
  - { id: a2, min: "0", minOn: "6", restMs: 5000, max: "16", step: "1", weight: 0.5, followMs: 0 }
network: { topology: grid }
events:
  - { atMs: 45000, agent: a1, action: release }
  - { atMs: 90000, agent: a0, action: release }
  - { atMs: 90000, agent: a0, action: join }
  - { atMs: 90000, agent: a1, action: join }
  - { atMs: 92800, forMs: 9400, fault: power-cut, agent: a2 }
version: 2
---
# a min is raised to the planned max
total: "2.47"
agents:
  - {
      id: a0,
      cost: { type: quadratic, a: 0.46084367739968, b: -27.522647494915873, c: 0 },
      min: "0",
      max: "4.77",
    }
channel: { duplicate: 0.2, delayMs: [9, 59], bits: 2 }
events:
  - { atMs: 7900, total: "4.77" }
  - { atMs: 8300, agent: a0, min: "4.77" }
---
# a release is repeated late to wiped boards, after its board has returned
total: "56"
agents:
  - { id: a1, min: "0", minOn: "6", restMs: 5000, max: "16", step: "1", weight: 0.5 }
  - { id: a2, min: "0", minOn: "6", restMs: 5000, max: "16", step: "1", weight: 1 }
  - { id: a3, min: "0", minOn: "6", restMs: 5000, max: "32", step: "1", weight: 2 }
  - { id: a4, min: "0", minOn: "8", max: "32", step: "1", weight: 0.5 }
seed: 2538254347
network: { topology: star }
channel: { duplicate: 0.2, delayMs: [7, 12] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, late: 0.02, damage: 0.1 }
  - { atMs: 1417, forMs: 500, fault: wipe, agent: a3 }
  - { atMs: 3100, total: "30" }
  - { atMs: 11800, agent: a3, action: leave }
  - { atMs: 19800, agent: a3, action: release }
  - { atMs: 20500, agent: a3, action: join }
  - { atMs: 21800, forMs: 11600, fault: wipe, agent: a1 }
  - { atMs: 21800, forMs: 100, fault: wipe, agent: a2 }
  - { atMs: 21800, forMs: 500, fault: wipe, agent: a4 }
version: 2
---
# a site's entries from before and after a release add up to less than nothing
total: "120"
agents:
  - {
      id: a1,
      min: "0",
      minOn: "8",
      restMs: 0,
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 0.9826373441144824, b: -8.004173634108156, c: 0 },
      priority: 2,
    }
  - {
      id: a3,
      min: "0",
      minOn: "8",
      restMs: 0,
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 0.9826373441144824, b: -8.004173634108156, c: 0 },
      priority: 2,
    }
  - {
      id: a4,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      cost: { type: cpu, capacity: 1.3016646257601678, workload: 4.132287064567208, occupied: 0 },
      priority: 2,
    }
  - {
      id: a5,
      min: "0",
      minOn: "8",
      max: "16",
      step: "1",
      cost: { type: cpu, capacity: 1.9714033603668213, workload: 16.495161945931613, occupied: 0 },
      priority: 0,
    }
  - {
      id: a8,
      min: "0",
      minOn: "8",
      restMs: 5000,
      max: "16",
      step: "1",
      cost: { type: cpu, capacity: 1.3016646257601678, workload: 4.132287064567208, occupied: 0 },
      priority: 2,
    }
  - {
      id: a9,
      min: "0",
      minOn: "8",
      restMs: 0,
      max: "16",
      step: "1",
      cost: { type: quadratic, a: 0.9826373441144824, b: -8.004173634108156, c: 0 },
      priority: 2,
    }
seed: 991135822
network: { topology: ring }
channel: { loss: 0.5, duplicate: 0, delayMs: [1, 6] }
events:
  - { atMs: 10000, forMs: 800, fault: wipe, agent: a4 }
  - { atMs: 12200, forMs: 44700, fault: wipe, agent: a1 }
  - { atMs: 12900, agent: a9, action: release }
  - { atMs: 14200, forMs: 700, fault: wipe, agent: a9 }
  - { atMs: 16900, forMs: 2500, fault: wipe, agent: a3 }
  - { atMs: 16900, forMs: 200, fault: wipe, agent: a5 }
version: 2
---
# a board that is brought back is the only one that can take its release
total: "26"
agents:
  - { id: a0, min: "0", minOn: "8", max: "16", step: "1", weight: 1, followMs: 300 }
  - { id: a1, standby: true, min: "0", minOn: "6", restMs: 0, max: "16", step: "1", weight: 1, followMs: 0 }
  - {
      id: a2,
      standby: true,
      min: "0",
      minOn: "6",
      restMs: 5000,
      max: "16",
      step: "1",
      weight: 1,
      followMs: 300,
    }
seed: 1173808997
network: { topology: ring }
channel: { duplicate: 0, delayMs: [8, 13] }
events:
  - { atMs: 0, fault: storm, forMs: 20000, loss: 0.5, late: 0.02, replay: 0.02, damage: 0.02 }
  - { atMs: 3918, agent: a1, action: join }
  - { atMs: 4600, forMs: 9600, fault: partition, group: [a1, a2] }
  - { atMs: 11000, agent: a2, action: release }
  - { atMs: 15900, forMs: 1200, fault: wipe, agent: a1 }
version: 2
